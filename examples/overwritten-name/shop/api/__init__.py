from shop import utils
from shop.api.utils import VERSION

print(VERSION, utils.PAGE_SIZE)
