"""Problems (6) and (7) solved by column generation, with no list of covers.

Read in this order: model, relaxation, master, pricing, search, solvers, explanation. Lesson 06 has
the theory.
"""
