namespace Calibration.ServiceDefaults.Store;

/// <summary>Locks by name, within a process.</summary>
internal sealed class Turns
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Dictionary<string, Task> last = [];

    public async Task<IDisposable> TakeAsync(string name)
    {
        var turn = new Turn(this, name);
        Task before;
        lock (last)
        {
            before = last.GetValueOrDefault(name, Task.CompletedTask);
            last[name] = turn.Over.Task;
        }

        try
        {
            await before.WaitAsync(Patience);
            return turn;
        }
        catch (TimeoutException)
        {
            turn.Dispose();
            throw Refuse.Aborted("", "conflict");
        }
    }

    private sealed class Turn(Turns turns, string name) : IDisposable
    {
        public TaskCompletionSource Over { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Dispose()
        {
            lock (turns.last)
            {
                if (turns.last.GetValueOrDefault(name) == Over.Task)
                {
                    turns.last.Remove(name);
                }
            }

            Over.TrySetResult();
        }
    }
}
