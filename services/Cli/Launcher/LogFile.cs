namespace Calibration.Cli.Launcher;

/// <summary>A log that keeps its last 20 to 40 MB, in two files.</summary>
internal sealed class LogFile(string path)
{
    private const long Longest = 20 << 20;

    private readonly Lock turn = new();

    /// <summary>Sets the file aside, in place of the one before it, if it has grown too long.</summary>
    public void Turn()
    {
        if (new FileInfo(path) is { Exists: true, Length: > Longest })
        {
            File.Move(path, path + ".1", overwrite: true);
        }
    }

    public void Append(string line)
    {
        lock (turn)
        {
            try
            {
                Turn();
                File.AppendAllText(path, line + "\n");
            }
            catch (IOException)
            {
                // A full disk must not fail the call that had something to say.
                Console.Error.WriteLine(line);
            }
        }
    }
}
