import gc
import os

from django.core.wsgi import get_wsgi_application

os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
application = get_wsgi_application()
gc.set_threshold(50_000)  # a large form makes a million objects, nearly none of them in cycles
