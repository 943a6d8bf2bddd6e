"""The first code cell of every notebook that the book hands out, chapter or assignment."""

_CELL = """\
# Set-up: this installs the book's package if it is missing, and otherwise does nothing.
import importlib.util
import subprocess
import sys
from pathlib import Path

if importlib.util.find_spec("lecture_code") is None:
    places = [*Path().glob("lecture_code-*.whl"), *Path("..").glob("lecture_code-*.whl")]
{if_none_is_near}
    print("Installing the book's package. This takes about a minute.")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", str(places[0])]
    outcome = subprocess.run(pip, capture_output=True, text=True)
    if outcome.returncode != 0:
        raise RuntimeError(
            f"{{outcome.stderr}}\\nThat failed. Use Python 3.11 or later in a virtual "
            f"environment, and run there: python -m pip install {{places[0]}}"
        )
    importlib.invalidate_caches()
    print("Done. If the next cell fails, restart the kernel and run it again.")"""
_ASK_FOR_THE_ZIP = """\
    if not places:
        raise RuntimeError(
            "Download the .zip from the top of any page of the book. Put its .whl file "
            "beside this notebook (in Colab, upload it), and run this cell again."
        )"""


def set_up_cell(address: str = "") -> str:
    """`address` is where pip can download the package, if it has been published."""
    fallback = f'    places.append("{address}")' if address else _ASK_FOR_THE_ZIP
    return _CELL.format(if_none_is_near=fallback)
