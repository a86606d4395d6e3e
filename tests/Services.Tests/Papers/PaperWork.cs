using System.Diagnostics;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Papers;

/// <summary>Orders to print and to tell customers of.</summary>
internal static class PaperWork
{
    public static string NewId => CalibrationClient.NewRequestId();

    /// <summary>A customer's transmitter, verified today. All of them use one standard.</summary>
    public static Record Transmitter(this TestLab lab, string customer, string serial, bool passes = true)
    {
        var record = LabWork.Case("jjg882-annex-d");
        (record.Customer, record.Instrument.Serial) = (customer, serial);
        record.Date = lab.Lab.DateAt(lab.System.Options.Clock.GetUtcNow()).Iso();
        record.Standard.ValidUntil = record.Meter.ValidUntil = "2099-12-31";
        record.Transmitter.Spans[0].Readings[2].Output += passes ? 0 : 0.1;
        return record;
    }

    public static async Task<Order> ReceiveAsync(this TestLab lab, string email, params Record[] records)
    {
        var request = new CreateOrderRequest
        {
            RequestId = NewId,
            Details = new()
            {
                Client = new()
                {
                    Name = records[0].Customer,
                    Contact = new() { Name = "设备科", Email = email },
                },
                Remarks = "内部备注",
            },
        };
        foreach (var record in records)
        {
            request.Items.Add(new NewOrderItem { InstrumentId = (await lab.RegisterAsync(record)).InstrumentId });
        }

        return await lab.Registrar.Client.Orders.CreateOrderAsync(request);
    }

    /// <summary>Issues a document, and waits until the order has heard of it.</summary>
    public static async Task<Document> FinishAsync(this TestLab lab, Order order, Record record)
    {
        var document = await lab.IssueAsync(record);
        await Eventually.ReadAsync(
            () => lab.Reader.Client.Orders.GetOrderAsync(new() { OrderId = order.Id }).ResponseAsync,
            now => now.Items.Any(item => item.DocumentId == document.Id)
        );
        return document;
    }

    public static Task<string> TextAsync(this FileContent pdf) => TextAsync(pdf.Content.ToByteArray());

    /// <summary>A PDF's text as poppler reads it, without white space.</summary>
    public static async Task<string> TextAsync(byte[] pdf)
    {
        using var reader = Process.Start(
            new ProcessStartInfo("pdftotext", ["-raw", "-", "-"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        await reader.StandardInput.BaseStream.WriteAsync(pdf);
        reader.StandardInput.Close();
        return string.Concat(
            (await reader.StandardOutput.ReadToEndAsync()).Where(letter => !char.IsWhiteSpace(letter))
        );
    }
}
