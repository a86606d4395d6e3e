using System.Text;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Google.Protobuf;

namespace Calibration.Services.Tests.Imports;

internal static class ImportRequests
{
    public static ImportLedgerRequest Csv(string text, LedgerKind kind = LedgerKind.Instruments) =>
        Of("台账.csv", Encoding.UTF8.GetBytes(text), kind);

    public static ImportLedgerRequest Of(string name, byte[] content, LedgerKind kind = LedgerKind.Instruments) =>
        new()
        {
            RequestId = CalibrationClient.NewRequestId(),
            Kind = kind,
            File = new() { Name = name, Content = ByteString.CopyFrom(content) },
        };
}
