"""The calculator's form.

Its state is a flat map from input names to the text typed, valid or not, so that a half-filled
form can be kept. A name is a path with a key for each row: "areas.a1.fleet.f0.count". Rows refer
to each other by key, so renaming or removing one cannot move another's ties.
"""
