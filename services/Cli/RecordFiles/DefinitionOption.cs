using System.CommandLine;
using Calibration.Cli.Definitions;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Cli.RecordFiles;

/// <summary><c>--definition FILE</c>, for the commands that read or write the form of a lab's own procedure.</summary>
internal sealed class DefinitionOption : Option<string>
{
    public DefinitionOption()
        : base("--definition") =>
        Description = "The definition of a lab's own procedure. The file that is written carries it.";

    /// <summary>A record with the definition and its id alone; null if the option is not given.</summary>
    /// <exception cref="RecordException">The file cannot be read, or has mistakes.</exception>
    public Record? Heading(ParseResult line)
    {
        var definition = line.GetValue(this) is { } path ? DefinitionCommands.Load(path) : null;
        return definition is null
            ? null
            : new() { Procedure = definition.Id, Definition = DefinitionFile.Pin(definition.Text) };
    }
}
