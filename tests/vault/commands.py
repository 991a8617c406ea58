"""What tests expect of a finished command."""

import re


def done(result):
    assert result.returncode == 0, result.stderr
    return result


def refused(result, words):
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr and "Traceback" not in result.stderr


def safety_code(text):
    return re.search(r"(\d{5} ){3}\d{5}", text)[0]
