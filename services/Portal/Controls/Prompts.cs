namespace Calibration.Portal.Controls;

/// <summary>What a user answered, with the request id for the call that it leads to.</summary>
public sealed record PromptAnswer(string RequestId, string Reason, string Credential);

/// <summary>A question in a dialog. It stays open, showing the refusal, until its call succeeds or the user gives up.</summary>
/// <param name="Title">What is about to be done; also the text of the button.</param>
/// <param name="Explanation">What follows from it.</param>
/// <param name="Call">Does it.</param>
public sealed record Prompt(string Title, string Explanation, Func<PromptAnswer, Task> Call)
{
    public bool AsksReason { get; init; }

    public bool AsksSignature { get; init; }

    public bool Danger { get; init; }

    /// <summary>What the user must tick, each by itself, before the call is made.</summary>
    public IReadOnlyList<string> Acknowledgements { get; init; } = [];
}

/// <summary>A tab's one dialog for reasons and signatures, and its announcements.</summary>
public sealed class Prompts
{
    private TaskCompletionSource<bool>? outcome;

    internal event Action? Changed;

    internal Prompt? Open { get; private set; }

    internal (string Text, Tone Tone, int Count) Announcement { get; private set; } = ("", Tone.Neutral, 0);

    /// <summary>True once the call has succeeded, false if the user gave up.</summary>
    public Task<bool> AskAsync(Prompt prompt)
    {
        Close(false);
        (Open, outcome) = (prompt, new(TaskCreationOptions.RunContinuationsAsynchronously));
        Changed?.Invoke();
        return outcome.Task;
    }

    public Task<bool> ReasonAsync(string title, string explanation, Func<PromptAnswer, Task> call) =>
        AskAsync(new(title, explanation, call) { AsksReason = true });

    public Task<bool> SignAsync(string title, string explanation, Func<PromptAnswer, Task> call) =>
        AskAsync(new(title, explanation, call) { AsksSignature = true });

    /// <summary>Shows a line at the foot of the window. It fades, but bad news stays until it is dismissed.</summary>
    public void Announce(string text, Tone tone = Tone.Good)
    {
        Announcement = (text, tone, Announcement.Count + 1);
        Changed?.Invoke();
    }

    internal void Close(bool done)
    {
        Open = null;
        outcome?.TrySetResult(done);
        Changed?.Invoke();
    }
}
