using Calibration.Cli.Launcher;

namespace Calibration.Cli.Operations;

/// <summary>
/// A private folder that lasts as long as one command. It lies beside the command's target, since a dump may not fit in
/// the temporary folder.
/// </summary>
internal sealed class WorkFolder(string parent) : IDisposable
{
    public string Root { get; } = DataFolder.CreatePrivate(Path.Combine(parent, ".calib-" + Path.GetRandomFileName()));

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
