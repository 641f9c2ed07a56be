"""bigwig.py BIGWIG BEDGRAPH SIZES ZEROS WINDOWS: checks that the tracks say the same.

ZEROS and WINDOWS are bigWigs written with --zeros and --window 1000. Prints the
number of steps, of zoomed summaries and of means that it compared.
"""
import sys

import numpy
import pyBigWig

# pyBigWig reads the widest zoom level that is at most half a bin. Bins that start
# at multiples of these sizes hold whole zoom records, so the results are exact.
BIN_SIZES = [64 * 4**level for level in range(7)]
MOST_BINS = 50
WINDOW = 1000


def require(ok, what):
    if not ok:
        sys.exit(f"wrong {what}")


def summaries(values):
    known = values[~numpy.isnan(values)]
    if len(known) == 0:
        return dict.fromkeys(["mean", "min", "max", "coverage"], 0)
    return {"mean": known.mean(), "min": known.min(), "max": known.max(), "coverage": len(known) / len(values)}


def check_zoom(bigwig, name, values):
    compared = 0
    for size in BIN_SIZES:
        bins = len(values) // size
        for start in range(0, bins * size, (bins // MOST_BINS + 1) * size):
            for kind, want in summaries(values[start : start + size]).items():
                got = bigwig.stats(name, start, start + size, type=kind, exact=False)[0] or 0
                require(abs(got - want) <= 1e-6 * want, f"{kind} of {size} from {name}:{start}: {got}, not {want}")
                compared += 1
    return compared


def check_total(header, values):
    known = values[~numpy.isnan(values)]
    require(header["nLevels"] > 0, "number of zoom levels")
    require(header["nBasesCovered"] == len(known), "number of bases covered")
    totals = {"minVal": known.min(), "maxVal": known.max(), "sumData": known.sum(), "sumSquared": (known**2).sum()}
    for field, want in totals.items():
        require(abs(header[field] - int(want)) <= 1, field)  # pyBigWig drops the fraction


def check_means(zeros, windows, name, values):
    """Checks the record's mean, and each window's, with missing values as 0."""
    values = numpy.nan_to_num(values)
    means = [(zeros.stats(name, exact=True)[0], values.mean())]
    spans = [(start, min(start + WINDOW, len(values))) for start in range(0, len(values), WINDOW)]
    rows = windows.intervals(name)
    require([row[:2] for row in rows] == spans, f"windows of {name}")
    means += [(mean, values[start:end].mean()) for start, end, mean in rows]
    for got, want in means:
        require(abs(got - want) <= 1e-6 * want, f"mean in {name}: {got}, not {want}")
    return len(means)


def main(bigwig_path, bedgraph_path, sizes_path, zeros_path, windows_path):
    sizes = {name: int(size) for name, size in map(str.split, open(sizes_path))}
    steps = {name: [] for name in sizes}
    for name, start, end, value in map(str.split, open(bedgraph_path)):
        steps[name].append((int(start), int(end), float(numpy.float32(float(value)))))

    bigwig, zeros, windows = map(pyBigWig.open, [bigwig_path, zeros_path, windows_path])
    require(bigwig.chroms() == sizes, "chromosomes")
    tracks, compared, means = [], 0, 0
    for number, (name, size) in enumerate(sizes.items()):
        require(list(bigwig.intervals(name) or []) == steps[name], f"steps in {name}")
        values = numpy.full(size, numpy.nan)
        for start, end, value in steps[name]:
            values[start:end] = value
        tracks.append(values)
        means += check_means(zeros, windows, name, values)
        if number % (len(sizes) // 20 + 1) == 0:
            compared += check_zoom(bigwig, name, values)
    check_total(bigwig.header(), numpy.concatenate(tracks))
    check_total(zeros.header(), numpy.nan_to_num(numpy.concatenate(tracks)))
    print(sum(map(len, steps.values())), compared, means)


main(*sys.argv[1:])
