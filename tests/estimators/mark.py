"""Program MARK's reference results, and the `estimate` arguments that ask for the same models."""

import json

from tests.reference import reference_path

# The number of models in each data set, so that a missing one fails rather than goes untested.
DATA_SETS = {
    "blackduck": 6,
    "burnham_ld1": 4,
    "capsid": 13,
    "chase_salmon": 3,
    "dipper": 23,
    "dupuis_local_minimum": 1,
    "geese": 5,
    "mallard_adult": 8,
    "mallard_adult_young": 8,
    "missing_occasion_dot": 2,
    "mstrata": 5,
    "robust": 12,
    "shelduck": 2,
    "sim_barker": 4,
    "sim_cjs_100k": 2,
    "sim_cjs_10k": 2,
    "sim_cjs_cov_10k": 1,
    "sim_lindberg": 3,
    "sim_ms_10k": 2,
}
MODELS = {
    "CJS": "cjs",
    "POPAN": "popan",
    "Pradsen": "pradel",
    "Pradlambda": "pradel",
    "Pradrec": "pradel",
    "Multistrata": "multistate",
    "MSLiveDead": "multistate",
    "RDHuggins": "robust",
    "Robust": "robust",
    "Brownie": "brownie",
    "Recovery": "seber",
    "Burnham": "burnham",
    "Barker": "barker",
    "Known": "known-fate",
}
DESIGN = {
    "blackduck": ["--covariate=min=4,6,7,7,7,6,5,5"],
    "burnham_ld1": ["--young=marked=young"],
    "dipper": ["--covariate=flood=0,1,1,0,0,0"],
    "mallard_adult_young": ["--young=ReleaseAge=Young"],
    "robust": ["--covariate=tbin=1,2,3,3"],
    "shelduck": ["--fix=p[time=6]=0"],
}
INP_OPTIONS = {
    "blackduck": ["--individual=adult,weight,winglen,condix"],
    "burnham_ld1": ["--groups=marked=young,adult"],
    "dipper": ["--groups=sex=Male,Female"],
}
# The constraints that the reference gives only in a model's name.
CONSTRAINTS = {
    "F=1": ["--fix=F=1"],
    "F'=0": ["--fix=FPrime=0"],
    "no emigration": ["--fix=GammaDoublePrime=0", "--fix=GammaPrime=1"],
    "a''=a'": ["--share=aPrime=aDoublePrime"],
}
SHARES = {"c": "p", "GammaPrime": "GammaDoublePrime"}


def expected(data_set):
    return json.loads(reference_path(f"reference/mark/{data_set}/expected.json").read_text())


def data_file(data_set):
    return reference_path(f"reference/mark/{data_set}/data.csv")


def arguments(data_set, model, file=None):
    command, formulas = MODELS[model["data_type"]], dict(model["formula"])
    if data_set == "sim_lindberg":  # MARK fitted it as a multistate model
        command = "lindberg"
        del formulas["Psi"]
    options = list(DESIGN.get(data_set, []))
    for name, formula in formulas.items():
        if formula == "shared":
            options.append(f"--share={name}={SHARES[name]}")
        else:
            formula = formula.removesuffix(" (shared)").replace("tbin", "factor(tbin)")
            options.append(f"--formula={name}={formula}")
    for phrase, constraint in CONSTRAINTS.items():
        options += constraint if phrase in model["name"] else []
    if intervals := expected(data_set).get("time_intervals"):
        options.append(f"--intervals={','.join(map(str, intervals))}")
    return [command, str(file or data_file(data_set)), *options]
