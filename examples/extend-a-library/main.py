import requests
import requests.retry

session = requests.Session()
