import shop

print(shop.orders.count())
