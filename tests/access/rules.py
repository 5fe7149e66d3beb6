"""Who may use each route. A route that is not listed here fails the tests."""

from functools import cache

from django.urls import URLResolver, get_resolver

# The routes of one owner's things, and the method that works on each.
OWNER_ONLY = {
    "riskcalc:edit": "get",
    "riskcalc:history": "get",
    "riskcalc:revision": "get",
    "riskcalc:edit_revision": "get",
    "riskcalc:export": "get",
    "riskcalc:export_areas": "get",
    "riskcalc:export_sora": "get",
    "riskcalc:export_application": "get",
    "riskcalc:export_report": "get",
    "riskcalc:compare": "get",
    "geodata:job": "get",
    "riskcalc:safer_route_result": "get",
    "riskcalc:share": "get",
    "riskcalc:draft": "get",
    "riskcalc:duplicate": "post",
    "riskcalc:delete": "post",
    "riskcalc:restore": "post",
    "riskcalc:erase": "post",
    "riskcalc:revoke": "post",
    "riskcalc:discard": "post",
    "riskcalc:recalculate": "post",
    "riskcalc:save": "post",
    "riskcalc:recompute": "post",
    "airtraffic:job": "get",
    "jobs:job": "get",
    "jobs:status": "get",
    "airtraffic:large_grid": "get",
    "jobs:cancel": "post",
    "jobs:retry": "post",
    "jobs:discard": "post",
}
# Those of a private data set, or of an upload, which only an account can own.
DATA_OWNER_ONLY = {
    "airtraffic:data_set": "get",
    "airtraffic:edit": "get",
    "airtraffic:small_grid": "get",
    "airtraffic:columns": "get",
    "airtraffic:density": "post",
    "airtraffic:charts": "post",
    "airtraffic:grid": "post",
    "airtraffic:rebuild": "post",
    "riskcalc:apply_traffic": "post",
    "airtraffic:delete": "post",
    "geodata:population_layer": "post",
    "riskcalc:plan": "post",
    "riskcalc:count_footprint": "post",
    "riskcalc:export_plan": "post",
    "geodata:delete": "post",
    "geodata:airspace_delete": "post",
    **{
        f"encounters:{name}": "get"
        for name in ("dashboard", "export", "report", "table", "new_report", "manage", "job")
    },
    "accounts:revoke_key": "post",
    "encounters:share": "post",
    "encounters:delete": "post",
}
BY_LINK = {
    "riskcalc:shared",
    "riskcalc:shared_export",
    "riskcalc:shared_areas",
    "riskcalc:shared_report",
    "riskcalc:shared_sora",
    "riskcalc:shared_application",
    *(f"encounters:shared{end}" for end in ("", "_export", "_report", "_table")),
}
ADMINISTRATOR_ONLY = {
    "accounts:users": "get",
    "accounts:reset_link": "post",
    "accounts:verify": "post",
    "accounts:site_history": "get",
    "airtraffic:new_collector": "get",
    "geodata:fetch_world": "post",
    "geodata:airspace_openaip": "post",
}
COLLECTOR = "airtraffic:collector"  # needs both an administrator and the right to the data set
USER_ONLY = {
    "accounts:profile",
    "accounts:delete",
    "accounts:keys",
    "accounts:history",
    "accounts:address",
    "accounts:second_factor",
    "riskcalc:inbox",
    "accounts:change_password",
    "airtraffic:upload",
    "airtraffic:download",
    "geodata:upload",
    "geodata:airspace_upload",
    "encounters:upload",
}
OPEN = {
    "healthz",
    "riskcalc:check",
    *(f"api:{name}" for name in ("openapi-json", "openapi-view", "api-root")),
    *(f"encounters:{name}" for name in ("data_sets", "create", "nearby")),
    *(
        f"accounts:{name}"
        for name in ("signup", "setup", "login", "login_code", "logout", "request_reset", "reset")
    ),
    *(
        f"riskcalc:{name}"
        for name in ("home", "examples", "example", "guide", "resources", "methods")
    ),
    *(f"riskcalc:{name}" for name in ("list", "new", "import", "trash", "aid")),
    *(f"riskcalc:shielding_{way}" for way in ("survey", "tracks")),
    *(f"riskcalc:{name}" for name in ("read_shapes", "fetch_population")),
    *(f"riskcalc:{name}" for name in ("workspace", "change_workspace", "volumes", "data")),
    *(f"riskcalc:{name}" for name in ("data_offer", "fetch_data", "risk_layer", "landing")),
    *(f"riskcalc:{name}" for name in ("safer_route", "export_route")),
    *(f"geodata:{name}" for name in ("airspace", "airspace_layer", "search", "landmarks")),
    *(f"geodata:{name}" for name in ("data_sets", "population_choices")),
    *(f"airtraffic:{name}" for name in ("map", "choices", "airports", "place", "data_sets")),
}
# A review is its owner's and its reviewer's.
IN_REVIEW = {
    *(f"riskcalc:review{end}" for end in ("", "_changes", "_record")),
    *(f"riskcalc:kept{end}" for end in ("", "_export", "_file")),
}
REVIEWER_ONLY = "riskcalc:discard_copy"
KEY_IN_REVIEW = {f"api:get_{name}" for name in ("review", "kept", "kept_report", "record")}
KEY_AND_LINK = {"api:get_shared": "get", "api:get_shared_report": "get", "api:write_review": "post"}
WRITING_BY_LINK = {"riskcalc:review_by_link": "get", "riskcalc:private_copy": "post"}
# Of the API: those of one owner's things, and those that any key may call.
KEY_OWNER_ONLY = {
    **{f"api:get_{name}": "get" for name in ("assessment", "revision", "report", "job")},
    "api:get_application": "get",
    "api:list_revisions": "get",
    "api:list_links": "get",
    "api:create_link": "post",
    "api:revoke_link": "delete",
    "api:answer_review": "post",
    **{
        f"api:{name}": "post"
        for name in ("save_revision", "measure_traffic", "count_people", "cancel_job", "retry_job")
    },
    "api:delete_assessment": "delete",
    "api:delete_job": "delete",
}
ANY_KEY = {
    **{f"api:list_{name}": "get" for name in ("assessments", "traffic", "ground", "jobs")},
    "api:list_aircraft": "get",
    "api:list_reviews": "get",
    **{f"api:list_{name}": "get" for name in ("sources", "airspace")},
    **{f"api:{name}": "post" for name in ("plan_flight", "find_route", "export_route")},
    **{f"api:{name}": "post" for name in ("check_sources", "offer_data", "fetch_data")},
    **{f"api:import_{name}": "post" for name in ("traffic", "ground", "airspace", "encounters")},
    "api:compute": "post",
    "api:create_assessment": "post",
}


@cache
def routes(resolver=None, prefix="", inherited=()):
    """The parameters of every route, by its name."""
    found = {}
    for entry in (resolver or get_resolver()).url_patterns:
        parameters = (*inherited, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            found |= routes(entry, f"{entry.namespace}:" if entry.namespace else prefix, parameters)
        else:
            found[f"{prefix}{entry.name}"] = parameters
    return found
