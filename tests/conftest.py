import os

import matplotlib
from hypothesis import HealthCheck, settings

matplotlib.use("agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("PTC_EXAMPLES", 120)),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
