# Answers cases.txt with the functions in the current folder.

foreach(include, filter(endswith(".jl"), readdir(pwd(); join=true)))

status(::ArgumentError) = 1
status(::OverflowError) = 2
status(::ErrorException) = 3
status(::DomainError) = 5

for line in eachline("cases.txt")
    name, rows, columns, entries... = split(line)
    numbers, is_complex = parse.(Float64, entries), occursin(r"_c\d+$", name)
    numbers = is_complex ? complex.(numbers[1:2:end], numbers[2:2:end]) : numbers
    stack = reshape(numbers, parse(Int, columns), parse(Int, rows), :)
    try
        results = getfield(Main, Symbol(name))(map(permutedims, eachslice(stack; dims=3))...)
        is_single = endswith(name, "32") || endswith(name, "16")
        flat = vcat(map(result -> vec(permutedims(result)), results isa Tuple ? results : (results,))...)
        @assert real(eltype(flat)) == (is_single ? Float32 : Float64) && (eltype(flat) <: Complex) == is_complex
        println("0 ", join(Float64.(reinterpret(real(eltype(flat)), flat)), " "))
    catch error
        println(status(error))
    end
end

turn = [0 1; 1 0]
@assert exp_f64(3 * one(turn) + 20im * turn) ≈ exp(3) * (cos(20) * one(turn) + im * sin(20) * turn)
@assert isapprox(polar_f64([3im 4.0]), [0.6im 0.8]; atol=1e-3)
@assert (try exp_f64(ones(2, 3)) catch error; error end) isa DimensionMismatch
