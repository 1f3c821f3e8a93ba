"""Classroom 50 runs this in a student's repository at each submission. It runs `make grade`.

Copy it to CLASSROOM/autograders/ASSIGNMENT/autograder.py in your classroom50 repository.
"""

import json
import os
import subprocess
import textwrap
from datetime import datetime, timezone
from pathlib import Path

subprocess.run(["sh", "tools/setup/deps.sh", "base"], check=True)
graded = json.loads(subprocess.run(["make", "-s", "grade", "GRADE_FLAGS=--json"], check=True,
                                   stdout=subprocess.PIPE).stdout)

# Classroom 50 takes whole numbers only, so a part of a point is dropped.
tests = [{"test-name": test["name"], "passed": test["status"] == "passed",
          "score": int(test["score"]), "max-score": test["max_score"]} for test in graded["tests"]]
Path("result.json").write_text(json.dumps({
    "schema": "classroom50/result/v1",
    "classroom": os.environ["CLASSROOM"],
    "assignment": os.environ["ASSIGNMENT"],
    "submission": os.environ["SUBMISSION_TAG"],
    "commit": os.environ["COMMIT_URL"],
    "release": os.environ["RELEASE_URL"],
    "review": os.environ.get("REVIEW_URL") or os.environ["COMMIT_URL"],
    "datetime": datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ"),
    "score": sum(test["score"] for test in tests),
    "max-score": sum(test["max-score"] for test in tests),
    "tests": tests}))

# The student reads this. The indentation keeps Markdown from changing a compiler's message.
report = [graded["output"], *(f"{test['score']:g}/{test['max_score']} {test['name']}\n"
                              f"{test['output']}" for test in graded["tests"])]
Path("release-body.md").write_text(textwrap.indent("\n\n".join(report), "    ") + "\n", "utf-8")
