using SparrowSdp.Formats.Arrays;
using SparrowSdp.Formats.Binary;
using SparrowSdp.Formats.Cbf;
using SparrowSdp.Formats.SeDuMi;
using SparrowSdp.Formats.Text;
using SparrowSdp.Sdp;

namespace SparrowSdp.Formats;

/// <summary>A conic program from an SDPA, SeDuMi or CBF file, and the way back to that file's own sign convention.</summary>
public sealed class ProblemFile
{
    internal ProblemFile(ConicProgram program, bool isSeDuMi, List<string> notes)
    {
        Convention = isSeDuMi ? Convention.Dual : Convention.Plain;
        Program = program;
        IsSeDuMi = isSeDuMi;
        Notes = notes.AsReadOnly();
    }

    private ProblemFile((ConicProgram Program, Convention Convention) cbf, List<string> notes)
        : this(cbf.Program, isSeDuMi: false, notes)
    {
        Convention = cbf.Convention;
        IsCbf = true;
    }

    /// <summary>The program to solve.</summary>
    public ConicProgram Program { get; }

    /// <summary>
    /// Whether the file states: minimise cᵀx subject to Ax = b, x ∈ K. <see cref="Program"/> is then its dual, with y as the
    /// variables, −b as the cost, c − Aᵀy as the slacks and x as the duals.
    /// </summary>
    public bool IsSeDuMi { get; }

    /// <summary>Whether the file is in the Conic Benchmark Format.</summary>
    public bool IsCbf { get; }

    /// <summary>
    /// Whether <see cref="Program"/> is the dual of the file's problem: always for SeDuMi, and for a CBF file with matrix
    /// variables if that leaves fewer unknowns.
    /// </summary>
    public bool IsDualised => Convention.IsDual;

    /// <summary>What was assumed or left out, in sentences for the user.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Convention Convention { get; }

    /// <summary>Set for SeDuMi's data: the way back to its x and y.</summary>
    internal SeDuMiProblem? SeDuMi { get; private init; }

    /// <summary>Reads an SDPA file (.dat-s, .dat, .dat-c), a CBF file, or a MAT-file with SeDuMi's A or At, b, c and K.</summary>
    /// <exception cref="DataFileException">The file cannot be read, or is malformed.</exception>
    public static ProblemFile Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Refusal.Guard(path, () =>
        {
            using var input = InputFile.Open(path);
            List<string> notes = [];
            if (CbfReader.IsNamed(input.Name))
            {
                return new ProblemFile(CbfReader.Read(TextDecoder.Decode(input), notes), notes);
            }

            var variables = FormatDetector.ListVariables(input, out string text);
            if (variables is null && CbfReader.Recognises(text))
            {
                return new ProblemFile(CbfReader.Read(text, notes), notes);
            }

            return variables is null
                ? new ProblemFile(SdpaFile.Parse(text, SdpaFile.FormatOf(input.Name)), isSeDuMi: false, notes)
                : OfSeDuMi(variables);
        });
    }

    /// <summary>The status, with "primal" and "dual" as the file means them.</summary>
    public SolveStatus Status(ConicSolution solution) => Convention.Status(Checked(solution).Status);

    /// <summary>The file's cᵀx. For CBF it is in the file's own sense, with its constant.</summary>
    public double PrimalObjective(ConicSolution solution) =>
        Convention.Objectives(Checked(solution).PrimalObjective, solution.DualObjective).Primal;

    /// <summary>SDPA's tr(F₀Y), SeDuMi's bᵀy, or the dual's bound on a CBF file's objective.</summary>
    public double DualObjective(ConicSolution solution) =>
        Convention.Objectives(Checked(solution).PrimalObjective, solution.DualObjective).Dual;

    /// <summary>Both objectives at an iterate, as the file means them.</summary>
    public (double Primal, double Dual) Objectives(IterationInfo iterate) =>
        Convention.Objectives(iterate.PrimalObjective, iterate.DualObjective);

    internal static ProblemFile OfSeDuMi(List<Variable> variables)
    {
        List<string> notes = [];
        var problem = SeDuMiReader.Read(variables, notes);
        return new ProblemFile(problem.Program, isSeDuMi: true, notes) { SeDuMi = problem };
    }

    private static ConicSolution Checked(ConicSolution solution) => solution ?? throw new ArgumentNullException(nameof(solution));
}
