app_name="airtraffic"; urlpatterns=[]
