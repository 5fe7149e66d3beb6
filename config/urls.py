from django.urls import include, path

from config.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("account/", include("accounts.urls")),
    path("traffic/", include("airtraffic.urls")),
    path("encounters/", include("airtraffic.encounters.urls")),
    path("", include("riskcalc.urls")),
]
