# A profile that sends each job to SLURM, for Snakemake 7.19 to 7.32. Later
# versions read config.v8+.yaml instead.
slurm: true

jobs: 64                # at a time
latency-wait: 60        # seconds for a file to show on a shared file system
rerun-incomplete: true

# If your cluster has no default for these:
# default-resources: [slurm_account=NAME, slurm_partition=NAME]
