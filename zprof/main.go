package main
import ("context";"fmt";"os";"runtime/pprof";"time";"strings"
 "github.com/owac/owac";"github.com/owac/owac/solve")
func main(){ ctx:=context.Background()
 set:=map[string]string{}
 for _,s:=range os.Args[3:]{k,v,_:=strings.Cut(s,"=");set[k]=v}
 p,err:=owac.Load(ctx,os.Args[1],owac.Options{Weights:os.Args[2],Set:set}); if err!=nil{panic(err)}
 f,_:=os.Create("/tmp/cpu.prof"); pprof.StartCPUProfile(f)
 r,err:=p.Solve(ctx,solve.Options{TimeLimit:30*time.Second,Threads:1}); pprof.StopCPUProfile()
 fmt.Println(r.Status,*r.Objective,err)}
