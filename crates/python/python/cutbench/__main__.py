"""`python -m cutbench` runs the program, for where its folder is not on the PATH."""

import os
import sys
from importlib.metadata import files

for file in files("cutbench") or []:
    if file.name == "cutbench":
        program = os.path.normpath(str(file.locate()))
        os.execv(program, [program, *sys.argv[1:]])
sys.exit("error: this installation of cutbench lacks the program")
