# Makes one table of the rows in the last file. The files before it are those of matfun.torch and of the peers, with a
# case and a time on each line. The speed-up is that of matfun.torch, or without it of the library, over the best peer.
# For a variant it is that over the usual way.

BEGIN {
    FS = " *[|] *"
    split("matfun.torch PyTorch JAX CuPy", names, " ")
    print "| Part | Case | Result | On the device | With memory kept | CPU | Floor | matfun.torch | PyTorch | JAX | CuPy | Speed-up | Goal |"
    print "|---|---|---|---|---|---|---|---|---|---|---|---|---|"
}
FILENAME != "rows" { times[FILENAME, $1] = $2; next }
{
    line = "|"
    best = 0
    for (k = 2; k <= 8; ++k) line = line " " $k " |"
    for (k = 1; k <= 4; ++k) {
        time = times[names[k], $3]
        line = line " " time " |"
        if (k > 1 && time + 0 > 0 && (best == 0 || time + 0 < best)) best = time + 0
    }
    ours = times[names[1], $3] + 0 > 0 ? times[names[1], $3] : $6
    if ($2 == "timings") usual[$3] = $6
    if ($2 == "variants") best = usual[substr($3, 1, index($3, ":") - 1)] + 0
    line = line " " (best > 0 && ours + 0 > 0 ? sprintf("%.3g", best / ours) : "") " | " $9 " |"
    gsub(/  +/, " ", line)
    print line
}
