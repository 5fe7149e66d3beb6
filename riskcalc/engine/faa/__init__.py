"""The FAA's safety risk assessment, as ASSURE's A45 applies it to shielded operations.

Tables, figures and equations are those of ASSURE A45, "Task 2: Shielding Classes, Risk Assessments,
and Listing of Mitigations" (2023). It is research for the FAA, and not FAA policy.
"""
