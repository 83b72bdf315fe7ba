from Orders import Order

print(Order())
