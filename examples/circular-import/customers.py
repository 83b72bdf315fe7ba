from orders import Order


class Customer:
    def buy(self):
        return Order()
