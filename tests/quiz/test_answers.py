"""One answer, as people write it: right, wrong, or for the instructor to read."""

import pytest

from trap14.quiz import answers
from trap14.quiz.problem import Answer

COUNT = Answer("", "7")
TIME = Answer("", "2000290", unit="ns")
MEAN = Answer("", "1246.4", "decimal", "ns")
SIZE = Answer("", "1048576", unit="bytes")
HEX = Answer("", "0x1f", "hex")
BITS = Answer("", "00101100", "bits")
LIST = Answer("", "7, 0, 1", "list")
DISTANCES = Answer("", "inf, inf, 12", "list", words=["inf"])
HIT = Answer("", "hit", "word", words=["hit", "miss"])
FAULT = Answer("", "fault", words=["fault"])

# Right | wrong | unreadable, each with its texts between double spaces.
TABLE = {
    "count": (COUNT, "7  07  7.  7.0  **7**  `7`  ___7___  ７  7 faults  page 7  0x7  3 + 4 = 7  "
              "7₁₀", "8  70  -7  7.5  0",
              "7 or 8  7 8  7,8  seven  7?  ?  LRU = 7  7/18  7 ms  7₃  =SUM(7)"),
    "time": (TIME, "2000290  2,000,290  2 000 290  2.000.290  2'000'290  20,00,290  2000290ns  "
             "2.00029 ms  2000.29 µs  2.00029e6  2.00029 × 10⁶", "2000290 ms  2 ms  200029",
             "2,00029,0  2000290 years"),
    "mean": (MEAN, "1246.4  1246,4  1,246.4  1.246,4  1246.40  1246.43  1246.35  ≈ 1246.4 ns",
             "1246  1246.5  1246.45  1246.3", "1246.4.1  about"),
    "size": (SIZE, "1048576  1 MiB  1MB  1024 KB  2^20  2²⁰ bytes", "220  1 GiB  1000000",
             "1 Mbit"),
    "hex": (HEX, "0x1F  1f  1FH  0X001f  $1F  01Fh  0x 1f  1F₁₆  0x0000 001f  0x10 + 0xf = 0x1f",
            "0x31  1e  f1", "31  1g  0x1f 0x20  1f or 20  0x"),
    "bits": (BITS, "00101100  0010 1100  0b00101100  101100  00101100b", "00101101  001011",
             "44  00102100"),
    "list": (LIST, "7,0,1  7 0 1  7, 0, 1.  7;0;1  [7, 0, 1]  {7,0,1}  7 -> 0 -> 1  7→0→1  7-0-1  "
             "7, 0 and 1  701  7，0，1  pages 7, 0, 1", "7,1,0  7,0  7,0,1,1  70,1  none",
             "7,0,x  7.0.1  7, 0, 1?"),
    "distances": (DISTANCES, "inf,inf,12  ∞ ∞ 12  Inf INF 12", "inf,1,12  inf inf 1 2",
                  "-,-,12  0012"),
    "word": (HIT, "hit  Hit.  TLB hit", "miss  TLB miss", "yes  1"),
    "number or word": (FAULT, "FAULT  Page fault  segmentation fault", "0  219", "trap"),
    "hex or word": (HEX._replace(words=["fault"]), "0x1f  1f", "fault  page fault  fa", "miss"),
}


def outcome(answer, text):
    try:
        return answers.is_right(answer, text)
    except answers.Unreadable:
        return None


@pytest.mark.parametrize("name", TABLE)
def test_each_spelling(name):
    answer, *columns = TABLE[name]
    expected = {text: verdict for verdict, column in zip((True, False, None), columns)
                for text in column.split("  ")}
    assert {text: outcome(answer, text) for text in expected} == expected


@pytest.mark.parametrize("name", TABLE)
def test_what_a_course_site_accepts_is_right_here_too(name):
    answer = TABLE[name][0]
    assert answer.text in answers.spellings(answer)
    assert all(outcome(answer, text) for text in answers.spellings(answer))
