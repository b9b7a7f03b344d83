"""Long mixes of ordinary steps, through the real handlers, checked against a model after each step.

model/         What should be true. It imports nothing of the service.
steps/         What people, admins and the operator do, a file for each subject.
checks/        The promises, asked of the service after each step, and whenever the worker has run.
situations/    The states that a run must reach.
planning.py    Makes walks on the model alone, and steers them to what has been seen least.
running.py     Takes a walk on the service, and shortens one that fails.

To add a step, subclass `Step` in its subject's file. If it opens a new kind of state, name that in
situations/. A failure prints its walk as Python, which `running.take` takes again.
"""
