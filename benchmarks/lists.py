"""What a reviewer should never see, in the lists of 2,000 terms from English to French with no dictionary."""

import subprocess
import sys
import tempfile

from benchmarks.common import DATA, SHARED, bilex, sides

if __name__ == "__main__":
    with tempfile.NamedTemporaryFile() as output:
        bilex("align", *sides("turbines-en-fr"), "--output", output.name)
        subprocess.run(
            [sys.executable, SHARED / "bench" / "lists.py", output.name, DATA / "contrasts-en-fr.tsv"], check=True
        )
