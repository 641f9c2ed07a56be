# A profile that sends each job to SLURM, for Snakemake 8 and later, which need
# the package snakemake-executor-plugin-slurm. Snakemake 7 reads config.yaml.
executor: slurm

jobs: 64                # at a time
latency-wait: 60        # seconds for a file to show on a shared file system
rerun-incomplete: true

# If your cluster has no default for these:
# default-resources: [slurm_account=NAME, slurm_partition=NAME]
