from orders import Order

print(Order().buyer.buy())
