"""Import the module named on the command line, and print who was loading when each module was asked for."""

import sys

chains: "dict[str, list[str]]" = {}


class Watcher:
    """A finder that finds nothing."""

    def find_spec(self, name: str, *_: object) -> None:
        chain = chains.setdefault(name, [])
        frame = sys._getframe().f_back
        while frame:
            if frame.f_code.co_name == "<module>":
                chain.append(frame.f_globals.get("__name__", ""))
            frame = frame.f_back


sys.meta_path.insert(0, Watcher())
__import__(sys.argv[1])
loaded = {name: chain for name, chain in chains.items() if name in sys.modules}
stdlib = [name for name in loaded if name in getattr(sys, "stdlib_module_names", ())]
print("\n" + __import__("json").dumps({"chains": loaded, "stdlib": stdlib}))
