using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Calibration.Cli.Work;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.Records;
using Google.Protobuf;
using Grpc.Core;
using static Calibration.Contracts.Client.CalibrationClient;
using Record = Calibration.Contracts.V1.Record;
using Stage = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Services.Tests.Verifications;

public sealed class ReadingTests(Systems systems) : IAsyncLifetime
{
    private readonly Record record = LabWork.Case("jjg882-annex-d");
    private TestLab lab = null!;
    private string id = "";

    private VerificationService.VerificationServiceClient Api => lab.Verifier.Client.Verifications;

    public async ValueTask InitializeAsync()
    {
        lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var heading = record.Clone();
        heading.Transmitter.Spans[0].Readings.Clear();
        id = await lab.OpenAsync(heading);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task A_repeated_request_gives_the_first_answer_even_after_the_record_is_closed()
    {
        var request = Request(new() { Environment = new() { TemperaturesC = { 20.55 } } });
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 5).Select(_ => Api.RecordReadingsAsync(request).ResponseAsync)
        );
        await Api.AbandonVerificationAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                Reason = "客户取回",
            }
        );

        Assert.Single(answers.Append(await Api.RecordReadingsAsync(request)).Distinct());
        Assert.Single((await NowAsync()).Record.Environment.TemperaturesC, 20.55);
        await Refused.WithAsync("REQUEST_ID_REUSED", Api.RecordReadingsAsync(new(request) { Reason = "another" }));
        await Refused.WithAsync("NOT_OPEN", lab.RecordAsync(id, Reading(0)));
    }

    [Fact]
    public async Task An_event_is_read_back_as_it_was_hashed_whatever_its_texts_and_numbers_look_like()
    {
        await Api.RecordReadingsAsync(
            new(
                Request(
                    new()
                    {
                        Remarks = "2026-03-12T00:00:00Z",
                        Environment = new() { OtherTemperaturesC = { -0.0, 1e-7, 20.10 } },
                    }
                )
            )
            {
                RequestId = "2026-03-12",
            }
        );

        Assert.All((await Api.GetHistoryAsync(new() { VerificationId = id })).Steps.Select(step => step.Event), read =>
            Assert.Equal(
                read.Hash,
                new ChainLink(
                    "acquisition",
                    lab.Id,
                    id,
                    read.Version,
                    read.Type,
                    read.Actor.Id,
                    read.Actor.Name,
                    read.Actor.KeyId,
                    ChainLink.FormatTime(read.Time.ToDateTimeOffset()),
                    read.RequestId,
                    read.PreviousHash
                ).Hash(Encoding.UTF8.GetBytes(read.DataJson))
            )
        );
    }

    [Fact]
    public async Task Readings_sent_at_once_are_all_kept()
    {
        await Task.WhenAll(Enumerable.Range(0, 12).Select(index => lab.RecordAsync(id, Reading(index))));

        Assert.Equivalent(
            record.Transmitter.Spans[0].Readings.Take(12).Select(reading => reading.ToString()),
            (await NowAsync()).Record.Transmitter.Spans[0].Readings.Select(reading => reading.ToString()),
            strict: true
        );
    }

    [Fact]
    public async Task Two_people_on_one_entry_do_not_overwrite_each_other()
    {
        var entry = Assert.Single((await lab.RecordAsync(id, Reading(0))).EntryIds);
        var colleague = await lab.AddAsync(Role.Verifier);
        await Api.RecordReadingsAsync(
            new(Request(Reading(0, reading => reading.Output = 4.003))) { Replaces = entry, Reason = "读错" }
        );

        var late = colleague.Client.Verifications.RecordReadingsAsync(
            new(Request(Reading(0, reading => reading.Output = 4.002))) { Replaces = entry, Reason = "读错" }
        );

        Assert.Equal(StatusCode.Aborted, (await Refused.WithAsync("ENTRY_CHANGED", late)).Code);
        Assert.Equal(
            4.003,
            (await NowAsync())
                .Record.Transmitter.Spans[0]
                .Readings.Single(reading => reading.Superseded.Length == 0)
                .Output
        );
    }

    [Fact]
    public async Task A_bad_value_is_refused_by_its_field_and_nothing_is_stored()
    {
        await lab.RecordAsync(id, Reading(0));
        var before = await NowAsync();
        (Record Sent, string Field)[] bad =
        [
            (Reading(1, reading => reading.Output = double.NaN), "readings.transmitter.spans[0].readings[0].output"),
            (
                Reading(1, reading => reading.Pressure = double.PositiveInfinity),
                "readings.transmitter.spans[0].readings[0].pressure"
            ),
            (Reading(1, reading => reading.Stroke = (Stroke)9), "readings.transmitter.spans[0].readings[0].stroke"),
            (Reading(1, reading => reading.ClearOutput()), "transmitter.spans[0].readings[0].output"),
            (new() { Remarks = "a\0b" }, "readings.remarks"),
            (new() { Remarks = new('长', 2001) }, "readings.remarks"),
            (new() { Remarks = "fine", Date = "2026-02-30" }, "date"),
            (
                new()
                {
                    Instrument = new() { Serial = "another" },
                    Remarks = "fine",
                },
                "instrument.serial"
            ),
            (new() { RedOil = new() { Tightness = new() { Ok = true } } }, "redOil"),
            (Record.Parser.ParseFrom([0xF8, 0x06, 0x01]), "readings"),
            (new(), "readings"),
        ];

        foreach (var (sent, field) in bad)
        {
            Assert.Equal(
                field,
                Assert.Single((await Refused.ByAsync(lab.RecordAsync(id, sent, "a reason"))).Fields).Field
            );
        }

        Assert.Equal(before, await NowAsync());
    }

    [Fact]
    public async Task A_misspelt_field_in_json_is_refused_and_not_dropped()
    {
        var misspelt = await PostAsync("""{"requestId": "1", "readings": {"remarks": "x", "enviroment": {}}}""");
        var right = await PostAsync("""{"requestId": "1", "readings": {"remarks": "=1+1 <b>"}}""");

        Assert.Equal((HttpStatusCode.BadRequest, HttpStatusCode.OK), (misspelt.StatusCode, right.StatusCode));
        Assert.Contains("readings.enviroment", await misspelt.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.Equal("=1+1 <b>", (await NowAsync()).Record.Remarks);

        Task<HttpResponseMessage> PostAsync(string json) =>
            lab.System.Http.SendAsync(
                new(HttpMethod.Post, $"/v1/verifications/{id}:record")
                {
                    Headers = { Authorization = new AuthenticationHeaderValue("Bearer", lab.Verifier.Client.Token) },
                    Content = new StringContent(json, new MediaTypeHeaderValue("application/json")),
                }
            );
    }

    [Fact]
    public async Task A_stream_answers_in_order_and_goes_on_past_a_refusal_and_a_repeat()
    {
        var requests = record.Transmitter.Spans[0].Readings.Select((_, index) => Request(Reading(index))).ToList();
        requests[0]
            .Sources.Add(
                new ReadingSource
                {
                    Instrument = "34465A",
                    RawReply = "+4.0001E-03\r\n",
                    Quantity = "output",
                }
            );
        requests.InsertRange(3, [Request(Reading(0, reading => reading.Output = 5)), requests[1]]);

        using var stream = Api.StreamReadings();
        foreach (var request in requests)
        {
            await stream.RequestStream.WriteAsync(request);
        }

        await stream.RequestStream.CompleteAsync();
        var answers = await stream.ResponseStream.ReadAllAsync().ToListAsync();

        Assert.Equal(requests.Select(request => request.RequestId), answers.Select(answer => answer.RequestId));
        Assert.Equal("REASON_NEEDED", Assert.Single(answers, answer => answer.Receipt is null).Refusal.Reason);
        Assert.Equal(answers[1], answers[4]);
        var verification = await NowAsync();
        Assert.Equal(record, verification.Record);
        Assert.Equal(
            requests[0].Sources,
            verification.Entries.Single(entry => entry.Id == answers[0].Receipt.EntryIds[0]).Sources
        );
    }

    [Theory]
    [InlineData(RecordFormat.Xlsx, "记录.xlsx")]
    [InlineData(RecordFormat.Csv, "记录.csv")]
    public async Task A_sheet_becomes_the_record_and_is_kept_byte_for_byte(RecordFormat format, string name)
    {
        var content = ByteString.CopyFrom(RecordFile.Write(record, format));
        await Api.ImportRecordAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                File = new() { Name = name, Content = content },
            }
        );

        var verification = await NowAsync();
        var file = await lab.Auditor.Client.Verifications.GetSourceFileAsync(
            new() { VerificationId = id, Sha256 = Assert.Single(verification.Files).Sha256 }
        );
        Assert.Equal(record, verification.Record);
        Assert.Equal((name, content), (file.Name, file.Content));
    }

    [Fact]
    public async Task The_record_is_shown_as_it_stood_at_any_version_or_time_with_what_changed_since()
    {
        var first = await lab.RecordAsync(id, new() { Remarks = "甲" });
        var then = await NowAsync();
        var second = await lab.RecordAsync(id, new() { Remarks = "乙" }, "笔误");
        await Api.StrikeEntryAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                EntryId = second.EntryIds[0],
                Reason = "多余",
            }
        );

        Assert.Equal(then, await Api.GetVerificationAsync(new() { VerificationId = id, Version = first.Version }));
        Assert.Equal(then, await Api.GetVerificationAsync(new() { VerificationId = id, Time = then.UpdateTime }));
        Assert.Equal(
            [("\"甲\"", "\"乙\"", "笔误"), ("\"乙\"", "", "多余")],
            (await Api.CompareVersionsAsync(new() { VerificationId = id, FromVersion = first.Version })).Changes.Select(
                work => (work.OldJson, work.NewJson, work.Reason)
            )
        );
        await Refused.WithAsync(
            "NO_SUCH_VERSION",
            Api.GetVerificationAsync(new() { VerificationId = id, Version = 0 })
        );
    }

    [Fact]
    public async Task A_signature_needs_the_password_and_the_hash_of_what_was_seen_and_freezes_the_record()
    {
        var seen = await Api.ImportRecordAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                Record = record,
            }
        );
        await Refused.WithAsync("CREDENTIAL_WRONG", lab.Verifier.Client.SubmitAsync(id, "not the password"));
        await lab.RecordAsync(id, new() { Remarks = "后加" });
        await Refused.WithAsync(
            "RECORD_CHANGED",
            lab.Verifier.Client.SubmitAsync(id, lab.Verifier.Password, seen.HeadHash)
        );

        Assert.Equal(Stage.InReview, (await lab.SubmitAsync(id)).State);
        await Refused.WithAsync("NOT_OPEN", lab.RecordAsync(id, new() { Place = "别处" }, "改"));
    }

    [Fact]
    public async Task Work_cannot_be_dated_in_the_future()
    {
        await lab.RecordAsync(id, new() { Date = "2098-01-01" }, "改日期");
        await Refused.WithAsync("FUTURE_DATE", lab.SubmitAsync(id));
        await Refused.WithAsync("FUTURE_DATE", lab.OpenAsync(new(record) { Date = "2098-01-01" }, register: false));
    }

    [Fact]
    public async Task The_heading_follows_the_register_only_when_asked_and_keeps_the_old_one()
    {
        var other = record.Clone();
        other.Standard.Serial = "STD-OTHER";
        await lab.RegisterAsync(other);
        var before = await NowAsync();

        await Api.CorrectHeadingAsync(
            new()
            {
                RequestId = NewRequestId(),
                VerificationId = id,
                Reason = "选错标准器",
                StandardSerial = "STD-OTHER",
            }
        );

        var after = await NowAsync();
        Assert.Equal(new Record(before.Record) { Standard = other.Standard }, after.Record);
        Assert.Contains(after.Standards, use => use.Serial == "STD-OTHER");
        Assert.Equal(
            "standard",
            Assert
                .Single(
                    (
                        await Api.CompareVersionsAsync(new() { VerificationId = id, FromVersion = before.Version })
                    ).Changes
                )
                .Subject
        );
    }

    [Fact]
    public async Task Lists_are_paged_and_searched_by_part_of_a_name_in_chinese()
    {
        var second = await lab.OpenAsync(new(LabWork.Unique("red-oil-annex-c")) { Customer = "华东100%制药厂" });

        var first = await Api.ListVerificationsAsync(
            new()
            {
                PageSize = 1,
                State = Stage.Open,
                OpenedBy = lab.Verifier.Person.Id,
            }
        );
        var next = await Api.ListVerificationsAsync(new() { PageSize = 1, PageToken = first.NextPageToken });

        Assert.Equal(
            (second, id, ""),
            (first.Verifications.Single().Id, next.Verifications.Single().Id, next.NextPageToken)
        );
        foreach (
            var (query, found) in new[]
            {
                ("制药", second),
                ("%", second),
                (record.Instrument.Serial[1..].ToLowerInvariant(), id),
            }
        )
        {
            Assert.Equal(
                found,
                Assert.Single((await Api.ListVerificationsAsync(new() { Query = query })).Verifications).Id
            );
        }
    }

    private Task<Verification> NowAsync() => lab.Verifier.Client.VerificationAsync(id);

    private RecordReadingsRequest Request(Record readings) =>
        new()
        {
            RequestId = NewRequestId(),
            VerificationId = id,
            Readings = readings,
        };

    private Record Reading(int index, Action<Transmitter.Types.Reading>? work = null)
    {
        var span = record.Transmitter.Spans[0];
        var reading = span.Readings[index].Clone();
        work?.Invoke(reading);
        return new()
        {
            Transmitter = new()
            {
                Spans =
                {
                    new Transmitter.Types.Span
                    {
                        Lower = span.Lower,
                        Upper = span.Upper,
                        Readings = { reading },
                    },
                },
            },
        };
    }
}
