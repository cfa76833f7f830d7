% Answers cases.txt with the functions in the current folder.

causes = {'NotFinite', 'Overflow', 'PrecisionLost', 'NegativeSize', 'OutsideDomain'};
lines = strsplit(strtrim(fileread('cases.txt')), "\n");
for k = 1:numel(lines)
    [name, rest] = strtok(lines{k});
    numbers = sscanf(rest, '%f');
    is_complex = ~isempty(regexp(name, '_c\d+$', 'once'));
    entries = numbers(3:end);
    if is_complex
        entries = complex(entries(1:2:end), entries(2:2:end));
    end
    given = num2cell(permute(reshape(entries, numbers(2), numbers(1), []), [2 1 3]), [1 2]);
    results = cell(1, nargout(name));
    try
        [results{:}] = feval(name, given{:});
        flat = reshape(vertcat(results{:}).', 1, []);
        if is_complex
            flat = [real(flat); imag(flat)];
        end
        printf('0%s\n', sprintf(' %.17g', flat));
    catch failure
        status = find(strcmp(failure.identifier, strcat([name ':'], causes)));
        if isempty(status)
            rethrow(failure);
        end
        printf('%d\n', status);
    end
end

turn = [0 1; 1 0];
assert(exp_f64(3 * eye(2) + 20i * turn), exp(3) * (cos(20) * eye(2) + 1i * sin(20) * turn), 1e-12);
assert(polar_f64([3i 4]), [0.6i 0.8], 1e-3);
assert(class(exp_f32(sparse(turn))), 'single');
fail('exp_f64(ones(2, 3))', 'square');

% MATLAB must read the files too, so they may use nothing that only Octave knows.
clear functions;
for file = glob('*.m').'
    warning('error', 'Octave:language-extension');
    name = file{1}(1:end - 2);
    given = num2cell(ones(1, nargin(name)));
    feval(name, given{:});
    warning('off', 'Octave:language-extension');
end
