"""The data set that an import goes into, of ground data or of airspace."""

from typing import Any, TypeVar

from django.db import connection

from core.data_sets import ImportRequest
from core.errors import InputError
from core.models import CreditedDataSet

DataSetT = TypeVar("DataSetT", bound=CreditedDataSet)

_LOCK_SPACE = 0x4752_4E44  # "GRND"
_LONGEST_CREDIT = 300


def locked_data_set(model: type[DataSetT], request: ImportRequest, **defaults: Any) -> DataSetT:
    """Found or made. Other imports into this model wait until the transaction ends."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_advisory_xact_lock(%s, hashtext(%s))", [_LOCK_SPACE, model._meta.db_table]
        )
    data_sets = model._default_manager
    if request.data_set_id:
        if found := data_sets.filter(pk=request.data_set_id).first():
            return found
        raise InputError(f"The data set “{request.name}” has been deleted.")
    data_set, _ = data_sets.get_or_create(
        owner_id=request.owner_id,
        name__iexact=request.name,
        defaults={"name": request.name, "is_simulated": request.is_simulated, **defaults},
    )
    return data_set


def add_provenance(data_set: CreditedDataSet, request: ImportRequest) -> list[str]:
    """Add the import's source, licence and mark of simulated data. Returns warnings."""
    warnings = []
    if request.is_simulated and not data_set.is_simulated:
        data_set.is_simulated = True
        warnings.append(f"All of “{data_set}” is now marked as simulated.")
    for field, label in (("origin", "source"), ("licence", "licence")):
        old, new = getattr(data_set, field), getattr(request, field)
        text = old if new in old else "; ".join(filter(None, (old, new)))
        setattr(data_set, field, text[:_LONGEST_CREDIT])
        if len(text) > _LONGEST_CREDIT:
            warnings.append(f"The {label} was cut short at {_LONGEST_CREDIT} characters.")
    return warnings
