using System.CommandLine;
using Calibration.Cli.Imports;

namespace Calibration.Cli.Registering;

internal static class LedgerCommands
{
    public static Command CreateImport() => ImportCommand.Create();

    public static Command CreateExport() => ExportCommand.Create();
}
