using System.CommandLine;

var root = new RootCommand("Checks SparrowSdp against published results and times it beside other solvers.");
root.Subcommands.Add(SparrowSdp.Validation.Files.FilesCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Kernels.KernelsCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Paper.PaperCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Benchmarks.ProblemsCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Benchmarks.ClarabelCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Benchmarks.LatticeCommand.Create());
root.Subcommands.Add(new SparrowSdp.Validation.Benchmarks.SpeedCommand());
root.Subcommands.Add(SparrowSdp.Validation.Benchmarks.GrowthProbe.CreateCommand());
root.Subcommands.Add(SparrowSdp.Validation.Benchmarks.BatchProbe.CreateCommand());
root.Subcommands.Add(SparrowSdp.Validation.Bindings.WarmCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Accuracy.AccuracyCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Accuracy.SoakCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Accuracy.BandRecordings.Create());
root.Subcommands.Add(SparrowSdp.Validation.Spectra.SpectraCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Planted.UnitsCommand.Create());
root.Subcommands.Add(SparrowSdp.Validation.Everyday.EverydayCommand.Create());

// With "[diagram]" before it a command line is checked, not run. CI does that with the long commands in the docs.
root.Directives.Add(new DiagramDirective());
return root.Parse(args).Invoke();
