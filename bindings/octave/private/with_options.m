function pairs = with_options(data, options)
% The data and the options as one cell of names and values. Options are such pairs, or one struct. An empty one is left out.
  if numel(options) == 1 && isstruct(options{1}) && isscalar(options{1})
    options = [fieldnames(options{1}), struct2cell(options{1})]';
  end
  options = options(:)';
  if mod(numel(options), 2) ~= 0 || ~all(cellfun(@(name) ischar(name) || isa(name, 'string'), options(1:2:end)))
    error('sparrow:input', 'Options come in pairs of a name and a value, such as ''spacing'', 0.04.');
  end
  options = reshape(options, 2, []);
  options(1, :) = cellfun(@char, options(1, :), 'UniformOutput', false);
  options = options(:, ~cellfun('isempty', options(2, :)));
  if ~iscellstr(data) || isempty(data)
    data = {data};
  end
  pairs = [repmat({'data'}, 1, numel(data)), options(1, :); data(:)', options(2, :)];
  pairs = pairs(:)';
end
