using System.CommandLine;
using System.CommandLine.Parsing;

namespace SparrowSdp.Cli.Shell;

/// <summary>Reduces everything that is wrong with a command line to the one message that helps most.</summary>
internal static class UsageCheck
{
    /// <summary>The command to run, if the line is sound.</summary>
    public static Subcommand CommandOf(ParseResult parsed)
    {
        if (parsed.CommandResult.Command is not Subcommand command)
        {
            throw UnknownCommand(parsed);
        }

        // The parser takes an unknown option for a file name or a value, so look for one before trusting its errors.
        var words = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash);
        if (words.FirstOrDefault(token => token.Type == TokenType.Argument && LooksLikeOption(token.Value)) is { } unknown)
        {
            throw UnknownOption(command, unknown.Value.Split('=')[0]);
        }

        if (parsed.Errors.Count > 0)
        {
            throw new UsageException($"{Describe(parsed)} See 'sparrow {command.Name} --help'.");
        }

        return command;
    }

    private static bool LooksLikeOption(string word) => word is ['-', '-', ..] || (word is ['-', var c, ..] && char.IsLetter(c));

    private static UsageException UnknownCommand(ParseResult parsed)
    {
        var root = parsed.RootCommandResult.Command;
        var commands = root.Subcommands.Select(command => command.Name).ToList();
        var problem = "No command was given.";
        if (parsed.UnmatchedTokens is [var word, ..])
        {
            var known = commands.Concat(root.Options.Select(option => option.Name));
            problem = $"Unknown {(LooksLikeOption(word) ? "option" : "command")} '{word}'.{Suggestion.For(word, known)}";
        }

        return new UsageException($"{problem} The commands are {string.Join(", ", commands)}.");
    }

    private static UsageException UnknownOption(Command command, string word)
    {
        if (command.Options.Any(option => option.Name == word))
        {
            return new UsageException($"The option before {word} needs a value. See 'sparrow {command.Name} --help'.");
        }

        var suggestion = Suggestion.For(word, command.Options.Select(option => option.Name).Append("--help"));
        return new UsageException($"Unknown option '{word}'.{suggestion} See 'sparrow {command.Name} --help'.");
    }

    public static string Describe(ParseResult parsed) => parsed.Errors[0].SymbolResult switch
    {
        OptionResult { IdentifierTokenCount: > 1 } option => $"{option.Option.Name} is given more than once.",
        OptionResult { Tokens.Count: 0 } option => $"{option.Option.Name} needs a value.",
        ArgumentResult { Tokens.Count: 0, Parent: CommandResult } argument => $"{argument.Argument.Name} is missing.",
        CommandResult when parsed.UnmatchedTokens is [var word, ..] => $"Unexpected argument '{word}'.",
        _ => parsed.Errors[0].Message,
    };
}
