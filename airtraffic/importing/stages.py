from airtraffic.importing import packing, reading, resampling, storing
from core.jobs.stages import Stage

AFTER_READING = (
    Stage("Working out the observed time", resampling.settle_schedule, weight=0.1),
    Stage("Making snapshots", resampling.resample_reports, resampling.count_resamplers, weight=2),
    *packing.STAGES,
    Stage("Storing", storing.store),
)
STAGES = (
    Stage("Reading the files", reading.read_files, reading.count_readers, weight=2),
    Stage("Reading the rows", reading.read_pieces, reading.count_pieces, weight=2),
    *(stage.given(reading.with_readings_joined) for stage in AFTER_READING),
)
PLAN = "traffic.import"
