namespace Calibration.Services.Tests.Model;

/// <summary>One thing to do. It calls the system, changes the model, and compares the two.</summary>
internal sealed record ModelStep(string Name, Func<Task> RunAsync);

/// <param name="Weight">How often it is chosen, beside the others that are legal.</param>
/// <param name="Legal">Every way in which it may be done as the model stands.</param>
internal sealed record ModelCommand(int Weight, Func<IEnumerable<ModelStep>> Legal);

/// <summary>The random numbers of one step. They choose among what is legal, so every sequence is one that must succeed.</summary>
internal sealed class Dice(int[] throws)
{
    public const int PerStep = 2;

    public ModelStep Choose(IEnumerable<ModelCommand> commands)
    {
        var lots = commands
            .SelectMany(command => Enumerable.Repeat(command.Legal().ToList(), command.Weight))
            .Where(steps => steps.Count > 0)
            .ToList();
        var ways = lots[throws[0] % lots.Count];
        return ways[throws[1] % ways.Count];
    }
}
