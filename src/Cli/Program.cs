using System.CommandLine;

return new RootCommand("Directions of arrival, line spectra and semidefinite programs.").Parse(args).Invoke();
