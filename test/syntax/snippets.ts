/** One source a line, with `⏎` for a line end. Which of them compile is for each interpreter to say. */
const LINES = String.raw`
import a.b as c, d
import a as b.c
import (a)
import a,
from . import (a, b as c,)
from ...a.b import *
from a import b,
from a import ()
from a import (*)
from import a
import a as __debug__
def f():⏎ from a import *
class C:⏎ from a import *
"doc"⏎from __future__ import division⏎from __future__ import with_statement
"doc"; from __future__ import division; from __future__ import generators
"doc";⏎from __future__ import division
("doc")⏎from __future__ import division
"doc".x⏎from __future__ import division
"a" if b else "c"⏎from __future__ import division
b"doc"⏎from __future__ import division
"a"⏎"b"⏎from __future__ import division
import a⏎from __future__ import division
if a:⏎ from __future__ import division
def f(): from __future__ import division
from __future__ import braces
from __future__ import *
from __future__ import annotations⏎def f(a: (b := 1)): pass
from __future__ import print_function⏎print("a", end="")
from __future__ import print_function⏎print "a"
lazy import a.b as c⏎lazy from a import b
lazy from a import *
def f():⏎ lazy import a
try:⏎ lazy import a⏎except E: pass
try: pass⏎except E:⏎ lazy import a
with a:⏎ lazy import a
lazy = type = match = case = 1; lazy.a; type(a); match[a]: int
print "a", b,
print >>f, "a"
print >>f
print >>f,
print
print("a", end="")
exec "a" in b, c
exec("a")
a = ${"`b, c`"}
a <> b
raise E, "a", tb
raise E from f
try: pass⏎except E, e: pass
try: pass⏎except A, B, C: pass
try: pass⏎except A, B as e: pass
try: pass⏎except (A, B) as e.f: pass
try: pass⏎except: pass⏎except E: pass
try: pass⏎else: pass
try: pass⏎except E: pass⏎else: pass⏎finally: pass
try: pass⏎except* E as e: pass
try: pass⏎except*: pass
try: pass⏎except* A: pass⏎except B: pass
for a in b:⏎ try: pass⏎ except* E: break
def f():⏎ try: pass⏎ except* E: return
for a in b:⏎ try: pass⏎ finally: continue
for a in b:⏎ pass⏎else:⏎ break
while a:⏎ def f(): continue
while a:⏎ class C: break
def f((a, b), (c, (d,))=e): pass
lambda (a, b): a
[a for a in 1, 2]
[a for a in b if lambda: c]
0777, 0xFFL, 1l
00, 0_0, 1_000, 0x_f, 0b1_0, 0o7, 1e1_0, 1., .5, 1.e3, 1j, 09.5, 09j, 1.5E-3J
09
1__0
1_
0x
0b2
0o8
1e
1.a
1..a
1a
1if a else 2
1or 2
0or 2
ur"a"
rb"a" Br"b"
u"a" "b"
b"a" "b"
bu"a"
b"é"
"\x4"
b"\x4"
u"\u123"
b"\u123"
r"\u123\x"
u"\U00110000"
u"\N{DIGIT ONE}"
u"\N{NO SUCH NAME}"
"\q \777 \\x"
"a\⏎b"
"a⏎b"
"""a\""""
"""a
f"{a!r:>{b}} {{}} {c=} {d!s} {e:{f}.{g}} {h != i} {(j:=1)} {k:=3} {l[1:2]}" "m"
f"{a["b"]}"
f"{'\n'}"
f"{a⏎}"
f"""{a # b⏎}"""
f"{'#'} {a:#x}"
f"{f'{f"{a}"}'}"
f"{a:{b:{c}}}"
f"{a:{b:{c:{d}}}}"
f"{a!r }"
f"{a! r}"
f"{a!x}"
f"{}"
f"{a"
f"a}"
f"{a b}"
f"{*a}"
f"{*a,}"
f"{lambda: a}"
f"{ {a: b}[a] } {a, b}"
f"\{a} \N{DIGIT ONE}" rf"\N{a}"
f"\x4{a}"
t"{a!r:{b}}" rt"\d"
t"a" "b"
é = ﬁ = 变量 = 1
€ = 1
a = “b”
a = $b
a = b ? c : d
a = 1 \⏎ + 2
a = 1 \ + 2
a = (1,⏎ # b⏎2)
a = (1]
a = (1
a = 1)
 a = 1
if a:⏎b
if a:⏎  b⏎ c
if a:⏎ b⏎  c
if a:⏎${"\t"}b⏎        c
if a:⏎ ${"\t"}b⏎ ${"\t"}c⏎${"\f"}d
if a: b⏎elif c: d⏎else: e
if a: if b: c
if a = 1: b
else: a
a; b;
a;; b
a = b = c, *d = e
[a, (b, c.d), e[f]] = g
() = a
[] = a
*a = b
*a, *b = c
a = *b
a = *b, c
(*a)
f() = a
a + b = c
1 = a
None = a
True = a
a.None = 1
a.True
__debug__ = 1
a.__debug__ = 1
a += *b, c
a, b += c
a @= b @ c
a **= b; a //= b; a >>= b; a <<= b; a ^= b
a: int = 1
(a): int
a.b: int = c, d
a, b: int
del a, (b, [c.d]), e[f],
del f()
del *a, b
del
for a, *b in *c, d: pass
for f() in a: pass
with a as b, c as (d, e): pass
with (a as b, c as d,): pass
with (a, b): pass
with (a).b as c, (d): pass
with (a for a in b): pass
with a as f(): pass
with a,: pass
(a := 1)
a := 1
(a.b := 1)
f(a := 1, b)
a[b := 1]
a[b := 1:2]
{a := 1}
{a := 1: 2}
while a := b: pass
[a := 1 for a in b]
[c := a for a in b]
[a for a in (c := b)]
class C: [c := a for a in b]
f(a, *b, c, d=1, *e, **f, g=2, **h,)
f(*a,)
f(a=1, b)
f(**a, *b)
f(a=1, a=2)
f(a.b=1)
f((a)=1)
f(a for a in b)
f(a for a in b, c)
f(c, a for a in b)
f(,)
class C(a for a in b): pass
class C((a for a in b)): pass
class C(A, *b, metaclass=M, **c): pass
def f(a, /, b=1, *c, d, e=2, **g,) -> h: pass
def f(a, *, b): pass
def f(a, a): pass
def f(a=1, b): pass
def f(*): pass
def f(*, **a): pass
def f(/, a): pass
def f(*a, /): pass
def f(**a, b): pass
def f(*a=1): pass
def f(*a: *b): pass
lambda a, *, b=1, **c: (yield)
lambda *: 1
@a.b(c)⏎@d⏎def f(): pass
@a[0].b⏎class C: pass
@(a)⏎def f(): pass
@a⏎b = 1
@a⏎ def f(): pass
def f[T: int, *Ts, **P](a: T): pass
class C[T = int, *Ts = *a]: pass
class C[T = int, U]: pass
def f[T, T](): pass
def f[](): pass
def f[*T: int](): pass
type A[T] = list[T]
type A = (b := 1)
a[1:2, ::3, ...]
a[*b]
a[]
a = ...
[*a, b]; {*a, b}; {**a, b: c}
[*a for a in b]
{**a for a in b}
f(*a for a in b)
{a: b, c}
{a: *b}
{a: b for a, b in c if d if e for f in g}
a if b else c if d else lambda: e
a if b
not a in b is not c not in d
a + not b
-a ** -b ** ~c
a not b
return
class C: return
yield a
class C: yield
def f(): a = yield b, c; a += yield; yield from d
def f(): f(yield)
def f(): return *a, b
def f(): yield a; return b
def f(): [(yield) for a in b]
def f(): [a for a in (yield)]
def f(a=(yield)): pass
await a
def f(): await a
def f(): (await a for a in b)
def f(): [await a for a in b]
def f(): (a for a in await b)
def f(): (a async for a in b)
def f(): [a async for a in b]
def f(): ([a async for a in b] for c in d)
async def f(): [[a async for a in b] for c in d]
async def f(): [await a ** 2 async for a in b]
async def f(): lambda: await a
async def f(): await -a
async def f(): yield from a
async def f(): yield a; return b
async def f():⏎ async with a as b:⏎  async for c in d: pass
def f():⏎ async with a: pass
async = await = nonlocal = 1
nonlocal a
def f(): nonlocal a
def f(a):⏎ def g():⏎  nonlocal a
def f():⏎ class C:⏎  a = 1⏎  def g(): nonlocal a
def f():⏎ def g(): nonlocal a⏎ import a
def f(a):⏎ def g():⏎  global a⏎  def h(): nonlocal a
def f(a):⏎ def g(): global a; nonlocal a
class C:⏎ def f(): nonlocal __class__
def f(a): global a
def f(): a = 1; global a
def f(): g(a); global a
def f(): import a; global a
def f(): [a for a in b]; global a
def f(): global a; a: int
a = 1⏎global a
assert a, b
assert a, b, c
match a, *b:⏎ case 1 | -2 | 3 + 4j | "a" "b" | None | c.d: pass⏎ case [e, *_] | (e, 1) if e: pass⏎ case _: pass
match (a):⏎ case {1: b, c.d: [], **e} as f: pass⏎ case C(g, h=(i)) | D(g, i): pass⏎ case j, *k: pass
match a:⏎ case b: pass⏎ case c: pass
match a:⏎ case b | 1: pass
match a:⏎ case [b, b]: pass
match a:⏎ case [b] | [c]: pass
match a:⏎ case [*b, *c]: pass
match a:⏎ case *b: pass
match a:⏎ case {1: b, 1.0: c}: pass
match a:⏎ case {b: c}: pass
match a:⏎ case {**_}: pass
match a:⏎ case C(b=1, b=2): pass
match a:⏎ case C(b=1, c): pass
match a:⏎ case 1 + 2: pass
match a:⏎ case f"b": pass
match a:⏎ case 1 as _: pass
match a:⏎ b = 1
match a: pass
`;

function nested(header: string, depth: number): string {
  const headers = Array.from({ length: depth }, (_, level) => `${" ".repeat(level)}${header}\n`);
  return `${headers.join("")}${" ".repeat(depth)}pass\n`;
}

export const SHORT_SNIPPETS: readonly string[] = LINES.trim()
  .split("\n")
  .map((line) => `${line.replaceAll("⏎", "\n")}\n`);

export const SNIPPETS_AT_LIMITS: readonly string[] = [
  ...[50, 201].map((depth) => `${"(".repeat(depth)}a${")".repeat(depth)}\n`),
  ...[19, 20, 21, 23].map((depth) => nested("while a:", depth)),
  ...[90, 101].map((depth) => nested("if a:", depth)),
];
