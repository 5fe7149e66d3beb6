"""Long work, shared among any number of workers.

A job is a list of stages, and a stage is some parts that can run side by side. All their state
is in PostgreSQL; a message on the broker only wakes a worker to look there. A worker holds a
database lock on its part, which dies with it, and a part's changes commit together with the mark
that it is done. So a part that is interrupted is run again, and takes effect once.
"""
