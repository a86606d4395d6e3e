using System.CommandLine;
using Calibration.Cli.Launcher;
using Calibration.Metrology.Texts;
using Calibration.ServiceDefaults.Access;

namespace Calibration.Cli.Operations;

/// <summary><c>calib rotate-key</c> and <c>calib setup-code</c>, which need only the keys' folder.</summary>
internal static class KeyCommands
{
    public static Command CreateRotate() =>
        OperatorCommand.Create(
            new(
                "rotate-key",
                "Add a key to sign tokens and encrypt secrets from now on. The older ones still verify and decrypt."
            ),
            ["data", "keys"],
            RotateAsync
        );

    public static Command CreateSetupCode() =>
        OperatorCommand.Create(
            new("setup-code", "Print the code with which the first administrator is made."),
            ["data", "keys"],
            PrintSetupCodeAsync
        );

    private static Task<int> RotateAsync(OperatorCommand run)
    {
        var number = KeysOf(run).Rotate();
        run.Print(
            new { Key = number, Folder = run.Settings.Keys },
            LauncherTexts.Get("rotated", number, run.Settings.Keys)
        );
        return Task.FromResult(0);
    }

    private static Task<int> PrintSetupCodeAsync(OperatorCommand run)
    {
        var code = KeysOf(run).SetupCode;
        run.Print(new { SetupCode = code }, new Text(code, code));
        return Task.FromResult(0);
    }

    private static KeyRing KeysOf(OperatorCommand run)
    {
        if (!StoredState.HasKeys(run.Settings.Keys))
        {
            throw new LaunchException("no-keys", run.Settings.Keys);
        }

        return new(run.Settings.Keys);
    }
}
