import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { Distributions } from "../../src/host/distributions.js";
import { MemoryFileSystem } from "../../src/host/memory-file-system.js";

const fs = new MemoryFileSystem({
  "/site/PyYAML-6.0.1.dist-info/METADATA": "Name: PyYAML\nVersion: 6.0.1\n\nName: in the description",
  "/site/PyYAML-6.0.1.dist-info/RECORD": 'yaml/__init__.py,,\n"yaml/a,b.py",,\n_yaml.abi3.so,,\n../bin/tool.py,,\n',
  "/site/ns_a-1.dist-info/RECORD": "ns/a.py,,\n",
  "/site/ns_b-1.dist-info/RECORD": "ns/b.py,,\n",
  "/site/shop-1.dist-info/RECORD": "_shop.pth,,\n",
  "/site/shop-1.dist-info/direct_url.json": '{"url": "file:///my%20shop", "dir_info": {"editable": true}}',
  "/site/_shop.pth": "/my shop/src\n",
  "/my shop/src/shop_core/__init__.py": "",
  "/site/old-tool.egg-link": "/old\n.",
  "/old/old_tool.egg-info/top_level.txt": "oldtool\n",
  "/site/zipped-2.0-py3.8.egg": zipSync({ "EGG-INFO/top_level.txt": Buffer.from("inside\n") }),
  "/site/debian_thing-3.egg-info": "Name: Debian.Thing\n",
  "/site/debian_thing.py": "",
  "/site/~umpy-1.0.dist-info/": "",
});
const installed = new Distributions(fs, ["/site", "/absent"]);

test("each way of installing yields a name, a version and what can be imported", () => {
  expect(installed.all.map((each) => [each.name, each.version, each.topLevelNames, each.editableSource])).toEqual([
    ["PyYAML", "6.0.1", ["_yaml", "yaml"], undefined],
    ["Debian.Thing", "3", ["debian_thing"], undefined],
    ["ns-a", "1", ["ns"], undefined],
    ["ns-b", "1", ["ns"], undefined],
    ["old-tool", undefined, ["oldtool"], "/old"],
    ["shop", "1", ["shop_core"], "/my shop"],
    ["zipped", "2.0", ["inside"], undefined],
  ]);
});

test("a distribution is found by any spelling, or by what it provides", () => {
  expect(installed.named("Old.TOOL")?.path).toBe("/site/old-tool.egg-link");
  expect(installed.providing("ns").map(({ name }) => name)).toEqual(["ns-a", "ns-b"]);
});

test.each([
  ["/site/yaml/a,b.py", "PyYAML"],
  ["/site/ns/b.py", "ns-b"],
  ["/site/debian_thing.py", "Debian.Thing"],
  ["/site/zipped-2.0-py3.8.egg/inside.py", "zipped"],
  ["/site/stray.py", undefined],
])("%s belongs to %s", (file, name) => {
  expect(installed.ownerOf(file)?.name).toBe(name);
});
