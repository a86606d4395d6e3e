using System.Collections.Concurrent;
using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;
using Calibration.Bench;
using Calibration.Bench.Runs;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using Grpc.Core;

namespace Calibration.Cli.Bench;

/// <summary>
/// The operator at a terminal. With <c>--json</c> the dialogue goes to standard error. A signal only asks the run to stop,
/// however often it comes, and a terminal that has gone away is no reason not to vent.
/// </summary>
internal sealed class Terminal : IOperator, IDisposable
{
    private readonly Language language;
    private readonly Stream screen;
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] signals;
    private readonly Lazy<BlockingCollection<string>> typed = new(StartReading);

    private Terminal(ParseResult line)
    {
        language = Report.LanguageOf(line.GetValue<string>("--lang"));
        screen = line.GetValue<bool>("--json") ? Console.OpenStandardError() : Console.OpenStandardOutput();
        PosixSignal[] ending = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        signals = [.. ending.Select(signal => PosixSignalRegistration.Create(signal, context =>
                {
                    context.Cancel = true;
                    stop.Cancel();
                }))];
    }

    public CancellationToken Interrupted => stop.Token;

    /// <summary>Does a command's work, with the bench's and the server's refusals put as every command puts its own.</summary>
    public static Answer Run(ParseResult line, Func<Terminal, Answer> work)
    {
        using var terminal = new Terminal(line);
        try
        {
            return work(terminal);
        }
        catch (BenchException refusal)
        {
            throw new RecordException([
                .. refusal
                    .Text.English.Split('\n')
                    .Zip(refusal.Text.Chinese.Split('\n'), (english, chinese) =>
                        new RecordFault("", new(english, chinese))
                    ),
            ]);
        }
        catch (RpcException refusal)
        {
            throw Connection.Explain(refusal);
        }
        catch (OperationCanceledException) when (terminal.Interrupted.IsCancellationRequested)
        {
            throw Connection.Refusal("bench.interrupted");
        }
    }

    public void Show(string id, Text text) => Write(text, "\n");

    public string? Ask(Question question, Action meanwhile)
    {
        // A key that was pressed while the pressure moved answers nothing. A script's answers all come early.
        while (!Console.IsInputRedirected && typed.Value.TryTake(out _)) { }

        Write(question.Text, Console.IsInputRedirected ? "\n" : " ");
        string? answer;
        while (!typed.Value.TryTake(out answer, 200) && !typed.Value.IsCompleted)
        {
            meanwhile();
        }

        return answer;
    }

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        stop.Dispose();
        screen.Dispose();
    }

    /// <summary>A thread of its own reads, so that the room and the pressure are watched while the operator thinks.</summary>
    private static BlockingCollection<string> StartReading()
    {
        var lines = new BlockingCollection<string>(boundedCapacity: 1000);
        new Thread(() =>
        {
            try
            {
                while (Console.ReadLine() is { } line)
                {
                    lines.Add(line);
                }
            }
            catch (IOException)
            {
                // The terminal has gone, which is the end of the input.
            }

            lines.CompleteAdding();
        })
        {
            IsBackground = true,
        }.Start();
        return lines;
    }

    private void Write(Text text, string end)
    {
        try
        {
            lock (signals)
            {
                screen.Write(Encoding.UTF8.GetBytes(Table.OnOneLine(text.In(language)) + end));
            }
        }
        catch (IOException)
        {
            stop.Cancel();
        }
    }
}
