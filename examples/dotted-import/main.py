import shop.orders

print(orders.count())
