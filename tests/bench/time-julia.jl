# Times Julia's LinearAlgebra. driver/worker.py describes the protocol.

using LinearAlgebra

const SCALARS = Dict("f64" => Float64, "f32" => Float32, "complex-f64" => ComplexF64)
# They look for a Hermitian matrix themselves. The input of unitary is −iH.
const FUNCTIONS = Dict(
    "exp" => exp, "exp-symmetric" => exp, "cos" => cos, "sin" => sin, "cosh" => cosh, "sinh" => sinh,
    "log" => log, "log-definite" => log, "sqrt" => sqrt, "sqrt-definite" => sqrt,
    "inverse-sqrt" => a -> Symmetric(a)^eltype(a)(-0.5),
    "unitary" => a -> cis(Hermitian(-im * a)), "unitary-real" => a -> cis(Symmetric(imag(a))),
)

# The time of the quickest pass, and the results of the last. The first pass compiles.
function least_time(f, inputs, budget)
    results, least, passes, begun = map(f, inputs), Inf, 0, time()
    while passes < 2 || time() - begun < budget
        least = min(least, @elapsed results = map(f, inputs))
        passes += 1
    end
    least, results
end

println(VERSION)
flush(stdout)
for job in eachline(stdin)
    name, scalar, _, n, count, _, budget = split(job)
    n, count = parse(Int, n), parse(Int, count)
    # Row-major matrices read as their transposes, and so do the results.
    entries = read!("input", Array{SCALARS[scalar]}(undef, n, n, count))
    seconds, results = least_time(FUNCTIONS[name], [entries[:, :, k] for k in 1:count], parse(Float64, budget))
    open(file -> foreach(result -> write(file, Matrix{eltype(entries)}(result)), results), "output", "w")
    println("seconds=", seconds / count)
    flush(stdout)
end
