function [x, y, info] = sparrow_sedumi(A, b, c, K, pars)
% SPARROW_SEDUMI  Solves a conic program, with the arguments and results of SeDuMi.
%
%   [x, y, info] = sparrow_sedumi(A, b, c, K, pars)
%
% x minimises c'*x subject to A*x = b and x in K, and y maximises b'*y subject to c - A'*y in the dual cone. A may be given
% transposed, and a square A is taken to be, as SeDuMi takes it. K has the fields f, l, q, r, s, xcomplex, scomplex and
% ycomplex; without it, x >= 0. For a question of feasibility, give 0 for b or c, or leave it out.
%
% pars.fid      where the log goes: 1 (the screen) by default, 0 for nowhere, or a file from fopen
% pars.eps      the accuracy wanted, 1e-8 by default; 0 goes on while there is progress
% pars.bigeps   the accuracy that still counts as numerr = 1; 1e-3 by default
% pars.maxiter  the most iterations
% pars.tolerance, max_iterations, time_limit, memory_limit and threads are those of "sparrow solve". Other fields steer
% SeDuMi's own algorithm, and are ignored.
%
% info.pinf = 1   no x is feasible, and y proves it: b'*y = 1, and -A'*y is in the dual cone
% info.dinf = 1   no y is feasible, and x proves it: c'*x = -1, A*x = 0, and x is in K
% info.numerr     0 if pars.eps was reached, 1 if only pars.bigeps was, and 2 if not even that
% info.feasratio  1 for a solution, -1 for a proof of infeasibility, and 0 for neither
% info.iter, cpusec, wallsec, timing, err (the six DIMACS errors) and r0 (the largest) are as in SeDuMi; info.status is ours.
  started = tic;
  cpu = cputime;
  narginchk(2, 5);
  if nargin < 3, c = struct(); end
  if nargin < 4, K = struct(); end
  if nargin < 5, pars = struct(); end
  if isstruct(c)
    % Only one of b and c is given, and its length tells which.
    [pars, K, c] = deal(K, c, 0);
    if numel(b) == max(size(A))
      [b, c] = deal(0, b);
    end
  end
  K = as_struct(K, 'K');
  pars = as_struct(pars, 'pars');
  fid = setting(pars, 'fid', 1);
  wanted = setting(pars, 'tolerance', setting(pars, 'eps', 1e-8));
  acceptable = setting(pars, 'bigeps', 1e-3);

  [result, log] = call('solve', [problem(A, b, c, K), options(pars, wanted), {'verbose', fid ~= 0}], fid == 1);
  if fid ~= 0
    fprintf(fid, '%sSparrowSdp: %s after %d iterations.\n', log, result.status, result.iterations);
  end

  x = result.x;
  y = result.y;
  info = summary(result, wanted, acceptable);
  info.wallsec = toc(started);
  info.cpusec = cputime - cpu;
  info.timing = [info.wallsec - result.seconds, result.seconds, 0];
end

function value = as_struct(value, name)
  if isempty(value)
    value = struct();
  elseif ~isstruct(value) || ~isscalar(value)
    error('sparrow:input', '''%s'' must be one struct, not a %s array.', name, class(value));
  end
end

function value = setting(pars, name, value)
  if isfield(pars, name) && ~isempty(pars.(name))
    value = pars.(name);
    if ~(isnumeric(value) || islogical(value)) || ~isscalar(value) || ~isreal(value) || ~(value >= 0)
      error('sparrow:input', 'pars.%s must be a number that is not negative.', name);
    end
    value = double(value);
  end
end

function pairs = problem(A, b, c, K)
% The library tells A from its transpose by the shape, and for a square matrix by the name.
  name = 'A';
  if size(A, 1) == size(A, 2)
    name = 'At';
  end
  pairs = {name, A, 'b', b, 'c', c};
  if isempty(fieldnames(K))
    K.l = max(size(A));
    if numel(c) > 1
      K.l = numel(c);
    end
  end
  for field = fieldnames(K)'
    % Modelling tools keep notes of their own in K. The library warns of unknown numbers, which might be cones.
    sizes = K.(field{1});
    is_cone = any(strcmp(field{1}, {'f', 'l', 'q', 'r', 's', 'xcomplex', 'scomplex', 'ycomplex'}));
    if isnumeric(sizes) || (is_cone && ~isempty(sizes))
      pairs(end + (1:2)) = {['K.' field{1}], sizes};
    end
  end
end

function pairs = options(pars, wanted)
  pairs = {'tolerance', max(wanted, eps)};
  if isfield(pars, 'maxiter') && ~isfield(pars, 'max_iterations')
    pars.max_iterations = min(setting(pars, 'maxiter', []), double(intmax));
  end
  for name = {'max_iterations', 'time_limit', 'memory_limit', 'threads'}
    if isfield(pars, name{1}) && ~isempty(pars.(name{1}))
      pairs(end + (1:2)) = {name{1}, pars.(name{1})};
    end
  end
end

function info = summary(result, wanted, acceptable)
  errors = result.dimacs(:)';
  errors(isnan(errors)) = Inf;
  info.iter = result.iterations;
  info.pinf = double(strcmp(result.status, 'primalInfeasible'));
  info.dinf = double(strcmp(result.status, 'dualInfeasible'));
  if info.pinf || info.dinf || strcmp(result.status, 'optimal')
    info.numerr = 0;
  elseif max(abs(errors)) <= max(wanted, acceptable) && ~strcmp(result.status, 'illPosed')
    info.numerr = 1;
  else
    info.numerr = 2;
  end
  info.feasratio = (info.numerr < 2) * (1 - 2 * (info.pinf || info.dinf));
  info.err = errors;
  info.r0 = max(abs(errors));
  info.status = result.status;
end
