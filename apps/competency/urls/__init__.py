from apps.competency.urls import assessments, records

app_name = "competency"
urlpatterns = [*assessments.urlpatterns, *records.urlpatterns]
