function result = sparrow_spectrum(y, varargin)
% SPARROW_SPECTRUM  The lines in a real or complex time series.
%
%   result = sparrow_spectrum(y, 'rate', 1000)
%   result = sparrow_spectrum(y, 'time', t, 'errors', sigma)
%
% y is a vector, in which NaN is a missing sample, or a file's name. The options are those of the command "sparrow spectrum".
% The result has the fields of its JSON: [result.lines.frequency] are the frequencies, strongest first.
%
% See also sparrow_estimate.
  narginchk(1, Inf);
  result = call('spectrum', with_options(y, varargin));
end
