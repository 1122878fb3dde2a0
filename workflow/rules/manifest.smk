HASH_TABLES = Step(PLAN.hash_tables)


rule hash_tables:
    """Hash the result tables for the manifest."""
    input:
        ALL_RESULTS,
    output:
        paths.TABLE_HASHES,
    log:
        "logs/hash_tables.log",
    group:
        "results"
    conda:
        ENVIRONMENT
    threads: HASH_TABLES.threads
    resources:
        mem_mb=HASH_TABLES.memory,
        runtime=HASH_TABLES.minutes,
    params:
        job=HASH_TABLES.job,
        hashes=HASH_TABLES.hashes,
    shell:
        RUN_JOB


WRITE_MANIFEST = Step(PLAN.write_manifest)


rule write_manifest:
    """Record what was read and written. Results count as finished only while this file covers them."""
    input:
        ALL_RESULTS,
        REPORT_FILES,
        paths.TABLE_HASHES,
    output:
        paths.MANIFEST,
    log:
        "logs/write_manifest.log",
    group:
        "results"
    conda:
        ENVIRONMENT
    threads: WRITE_MANIFEST.threads
    resources:
        mem_mb=WRITE_MANIFEST.memory,
        runtime=WRITE_MANIFEST.minutes,
    params:
        job=WRITE_MANIFEST.job,
        hashes=WRITE_MANIFEST.hashes,
    shell:
        RUN_JOB
