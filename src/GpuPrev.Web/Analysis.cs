using System.Text.Json;
using System.Threading.Channels;
using GpuPrev.Tables.Reading;
using GpuPrev.Tables.Writing;
using Microsoft.AspNetCore.Http;

namespace GpuPrev.Web;

/// <summary>
/// Runs one of the tool's commands on an upload, and answers with a line of JSON for each thing that happens: the
/// command, the read plan, notices, progress, the files, and the exit code. Dropping the request cancels it.
/// </summary>
internal sealed class Analysis(Func<string[], Terminal, int> runTool, Catalogue catalogue) : IJobWatcher
{
    private const int PieceBytes = 3 << 20;

    /// <summary>Each holds its files in memory, so few run at once.</summary>
    private static readonly SemaphoreSlim Turns = new(2);

    private readonly Channel<object> _events = Channel.CreateUnbounded<object>();
    private bool _hasSeenPlan;
    private string _command = "";

    public async Task AnswerAsync(HttpContext context)
    {
        await Turns.WaitAsync(context.RequestAborted);
        try
        {
            await RunAsync(
                await Upload.ReadAsync(context.Request, catalogue, context.RequestAborted),
                context.Response,
                context.RequestAborted
            );
        }
        finally
        {
            Turns.Release();
        }
    }

    /// <summary>Only the first table's columns are wanted; a census comes later.</summary>
    public void SeePlan(ReadPlan plan)
    {
        if (!_hasSeenPlan)
        {
            _hasSeenPlan = true;
            Tell(new { Plan = ReadPlanJson.Describe(plan) });
        }
    }

    public void SeeNotice(Notice notice)
    {
        string text = notice.Message.Spell(setting => catalogue.Spell(_command, setting));
        Tell(
            new
            {
                Notice = new
                {
                    Code = Text.Name(notice.Code),
                    notice.Severity,
                    Text = text,
                },
            }
        );
    }

    public void SeeProgress(string line, double? share) =>
        Tell(new { Progress = line, Share = share is >= 0 and <= 1 ? share : null });

    private static async Task SendAsync(HttpResponse response, object happening, CancellationToken cancellation)
    {
        await response.Body.WriteAsync(JsonSerializer.SerializeToUtf8Bytes(happening, Wire.Options), cancellation);
        await response.WriteAsync("\n", cancellation);
    }

    private void Tell(object happening) => _events.Writer.TryWrite(happening);

    private async Task RunAsync(Upload upload, HttpResponse response, CancellationToken cancellation)
    {
        _command = upload.Words[0];
        var terminal = new Terminal(() => Stream.Null, () => Stream.Null, () => TextWriter.Null)
        {
            Folder = upload.Folder,
            Watcher = this,
            Cancellation = cancellation,
        };
        int RunTool()
        {
            try
            {
                return runTool(upload.Words, terminal);
            }
            finally
            {
                _events.Writer.Complete();
            }
        }

        response.ContentType = "application/x-ndjson";
        Tell(new { Command = Flags.ToPaste(["gpuprev", .. upload.Words]) });
        Task<int> exit = Task.Factory.StartNew(
            RunTool,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            await foreach (object happening in _events.Reader.ReadAllAsync(cancellation))
            {
                await SendAsync(response, happening, cancellation);
            }
        }
        finally
        {
            // The turn is not over until a cancelled job has stopped.
            await exit;
        }

        // As on a disk, a job that failed leaves no files.
        bool isDone = await exit is 0 or 3;
        foreach ((string name, MemoryStream file) in upload.Folder.Outputs.Where(_ => isDone))
        {
            foreach (byte[] piece in file.ToArray().Chunk(PieceBytes))
            {
                await SendAsync(response, new { File = Path.GetFileName(name), Piece = piece }, cancellation);
            }
        }

        await SendAsync(response, new { Exit = await exit }, cancellation);
    }
}
