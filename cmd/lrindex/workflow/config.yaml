# These are the defaults. A copy given by --configfile overrides them.
# Paths are relative to the folder in which snakemake runs.

inputs: [genome.fa.gz]  # sequence files, in order
index: genome.lri       # the parts and the logs go to genome.lri.parts/

# With backgrounds, the jobs run lrindex compare, and inputs is its one target.
backgrounds: []         # sequence files, a genome each
background_list:        # a file that names more of them, one a line

# For lrindex build or compare, one word each, as [--both-strands, --mismatches, 2].
flags: [--both-strands]

parts: 16
retries: 2              # attempt k gets k times the memory and the time

# What each job asks for, here enough for a human genome. A job that has too
# little memory fails, and its log says how much it needs.
part:  {threads: 4, mem_mb: 8000, minutes: 60}
merge: {threads: 4, mem_mb: 4000, minutes: 30}

lrindex: lrindex        # the program, which every node must find
