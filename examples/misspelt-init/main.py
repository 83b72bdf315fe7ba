from shop import VERSION

print(VERSION)
