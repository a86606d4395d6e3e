using System.CommandLine;
using Calibration.Cli.Launcher;
using Calibration.ServiceDefaults.Access;

namespace Calibration.Cli.Operations;

/// <summary><c>calib rotate-key</c>.</summary>
internal static class RotateKeyCommand
{
    public static Command Create() => OperatorCommand.Create(
        new("rotate-key", "Add a key to sign tokens and encrypt secrets from now on. The older ones still verify and decrypt."), ["data", "keys"], RunAsync);

    private static Task<int> RunAsync(OperatorCommand run)
    {
        var folder = run.Settings.Keys;
        var number = StoredState.HasKeys(folder) ? new KeyRing(folder).Rotate() : throw new LaunchException("no-keys", folder);
        run.Print(new { Key = number, Folder = folder }, LauncherTexts.Get("rotated", number, folder));
        return Task.FromResult(0);
    }
}
