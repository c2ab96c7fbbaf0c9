"""Each folder of src/ includes only from those above it in the table of docs/architecture.md."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
table = (ROOT / "docs" / "architecture.md").read_text().split("| folder | job |")[1].split("\n\n")[0]
order = re.findall(r"(?m)^\| `(\w+)` \|", table)
faults = [f"src/{folder.name} is not in the table" for folder in (ROOT / "src").iterdir()
          if folder.is_dir() and folder.name not in order]
for place, folder in enumerate(order):
    files = list((ROOT / "src" / folder).rglob("*.[ch]"))
    faults += [f"src/{folder} is empty"] * (not files)
    for path in files:
        included = re.findall(r'#include "(\w+)/', path.read_text())
        faults += [f"{path} includes from {other}" for other in included if other not in order[:place + 1]]
sys.exit("\n".join(faults) or 0)
