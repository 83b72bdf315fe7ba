from shop import orders

print(orders.count())
