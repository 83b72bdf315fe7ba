from .prices import total

print(total([1, 2]))
