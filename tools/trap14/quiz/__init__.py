"""trap14 quiz: seeded problems, whose answers come from the simulator.

Each kind of problem, in kinds/, draws random numbers, has `trap14 sim` (solver.py) or
`trap14 translate` (translator.py) solve the problem, and writes its text. sheets.py repeats that
until the problem is worth asking. documents.py, moodle.py and qti.py write the sheets and the key.

form.py writes and reads the answer forms. answers.py reads one answer, verdicts.py marks one form,
and homework.py marks a class.
"""
