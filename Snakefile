# raw → ingest → factors → intensities → buildings → uncertainty → analysis → report → manifest


include: "workflow/rules/common.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/factors.smk"
include: "workflow/rules/intensities.smk"
include: "workflow/rules/buildings.smk"
include: "workflow/rules/uncertainty.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/results.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/manifest.smk"


rule all:
    default_target: IS_MAIN
    input:
        paths.MANIFEST,


# A Snakefile that imports this one keeps its own handlers, and its Snakemake as it is.
if IS_MAIN:
    avoid_repeats()

    onstart:
        console.forget_last_run()
        speed_up_local_run()

    onsuccess:
        console.print_summary()

    onerror:
        console.print_failures()
