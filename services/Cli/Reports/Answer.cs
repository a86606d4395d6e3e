using Google.Protobuf;

namespace Calibration.Cli.Reports;

/// <summary>A command's result, and how to put it in words.</summary>
internal sealed record Answer(IMessage Result, Action<Report> Describe, int ExitStatus = 0);
