import shop.api
