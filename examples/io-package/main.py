import io.foo

print(io.foo.read())
