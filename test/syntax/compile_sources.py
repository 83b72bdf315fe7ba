"""Reads a source a line, in hex, and prints why it does not compile, or null. Runs on Python 2 too."""

import binascii
import json
import sys
import warnings

warnings.simplefilter("ignore")
for line in sys.stdin:
    try:
        compile(binascii.unhexlify(line.strip()), "source", "exec", 0, True)
        print("null")
    except Exception as error:
        print(json.dumps(repr(error)))
